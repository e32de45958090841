"""Mid tones, which show on white and on black alike."""

# After Okabe and Ito's palette for colour-blind readers.
BLUE, ORANGE, GREEN, PINK, YELLOW, GREY = "#1682c4", "#e0660a", "#009e73", "#cc79a7", "#e69f00", "#8a94a3"

_COMMUNITIES = (
    BLUE, ORANGE, GREEN, PINK, YELLOW, "#56b4e9", "#8f63d2", "#8fae1b", "#d23c5a", "#a9744f", "#19b8b8",
)  # fmt: skip


def of_community(number: int) -> str:
    """Communities are numbered from the largest down. No reader could tell more colours apart."""
    return _COMMUNITIES[number] if number < len(_COMMUNITIES) else GREY
