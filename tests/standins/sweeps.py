"""Louvain by cuGraph's rules, for small graphs: all vertices move at once, up and down in turn."""

import numpy as np

_THRESHOLD = 1e-7


def sweeping_louvain(adjacency, resolution):
    weights, labels, best = adjacency.toarray(), np.arange(adjacency.shape[0]), -np.inf
    while True:
        clusters, quality = _level(weights, resolution)
        if quality <= best:
            return labels
        clusters = np.unique(clusters, return_inverse=True)[1]
        members = np.eye(clusters.max() + 1)[clusters]
        weights, labels, best = members.T @ weights @ members, clusters[labels], quality


def _level(weights, resolution):
    clusters, upward = np.arange(len(weights)), True
    quality = _modularity(weights, clusters, resolution)
    while True:
        wanted = _best_moves(weights, clusters, resolution)
        allowed = (wanted != clusters) & ((wanted > clusters) == upward)
        moved = np.where(allowed, wanted, clusters) if allowed.any() else wanted
        reached = _modularity(weights, moved, resolution)
        if reached <= quality + _THRESHOLD:
            return clusters, quality
        clusters, quality, upward = moved, reached, not upward


def _best_moves(weights, clusters, resolution):
    degrees, total, members = weights.sum(axis=1), weights.sum(), np.eye(len(weights))[clusters]
    links = (weights - np.diag(weights.diagonal())) @ members
    others = degrees @ members - members * degrees[:, None]
    worth = 2 * (links / total - resolution * degrees[:, None] * others / total**2)
    gains = np.where(links > 0, worth - (worth * members).sum(axis=1, keepdims=True), 0)
    return np.where(gains.max(axis=1) > _THRESHOLD / len(weights), gains.argmax(axis=1), clusters)


def _modularity(weights, clusters, resolution):
    shares = np.bincount(clusters, weights.sum(axis=1)) / weights.sum()
    return weights[clusters[:, None] == clusters].sum() / weights.sum() - resolution * (shares**2).sum()
