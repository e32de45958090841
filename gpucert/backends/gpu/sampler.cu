// The stream of gpucert.sampling on the device. It includes no header, so NVRTC needs no toolkit.
//
// The pair indices are cut into segments, and one thread lists one segment of one sample in order.
// A first launch only counts. After a running sum, a second one writes each list to its place.

typedef long long i64;
typedef unsigned long long u64;
typedef unsigned int u32;

struct Words {
    u64 first, second;
};

// One sample's view of gpucert.sampling.stream.Stream.
struct Stream {
    u64 seed, add_below, delete_below;
    i64 by_pair, block_size, digits;
    const u64* gap_table;
    u32 sample;

    // Philox4x32-10, with outputs (1, 0) and (3, 2) joined high to low.
    __device__ Words words(u64 position, u32 stream) const {
        u32 c0 = (u32)position, c1 = (u32)(position >> 32), c2 = sample, c3 = stream;
        u32 k0 = (u32)seed, k1 = (u32)(seed >> 32);
        for (int round = 0; round < 10; round++) {
            const u64 left = 0xD2511F53ull * c0, right = 0xCD9E8D57ull * c2;
            c0 = (u32)(right >> 32) ^ c1 ^ k0;
            c1 = (u32)right;
            c2 = (u32)(left >> 32) ^ c3 ^ k1;
            c3 = (u32)left;
            k0 += 0x9E3779B9u;
            k1 += 0xBB67AE85u;
        }
        return {(u64)c1 << 32 | c0, (u64)c3 << 32 | c2};
    }

    __device__ u64 word_of(i64 pair) const {
        const Words both = words(pair >> 1, 0);
        return pair & 1 ? both.second : both.first;
    }

    // How many pairs a block's draw passes over before it lands.
    __device__ i64 gap(i64 block, i64 draw) const {
        i64 passed = 0;
        for (i64 digit = 0; digit < digits; digit++) {
            const Words random = words(block, (u32)(1 + draw * digits + digit));
            i64 value = 0;
            for (i64 stride = 128; stride > 0; stride /= 2) {
                const u64* limit = gap_table + 2 * (256 * digit + value + stride);
                if (random.first < limit[0] || (random.first == limit[0] && random.second < limit[1])) {
                    value += stride;
                }
            }
            passed += value << 8 * digit;
        }
        return passed;
    }
};

// The pairs from `begin` up to `end` that the noise adds if they are absent, in order.
struct Additions {
    const Stream& stream;
    i64 begin, end, block, draws, pair;

    __device__ Additions(const Stream& stream, i64 begin, i64 end)
        : stream(stream), begin(begin), end(end), block(0), draws(0), pair(begin - 1) {
        if (stream.block_size) {  // a segment that starts inside a block replays the block's earlier gaps
            block = begin / stream.block_size;
            pair = block * stream.block_size - 1;
        }
    }

    // The next one, or a number of at least `end` when none is left.
    __device__ i64 next() {
        if (stream.by_pair) {
            do pair++;
            while (pair < end && stream.word_of(pair) >= stream.add_below);
        } else if (stream.block_size) {
            do pair += 1 + stream.gap(block, draws++);
            while (pair < begin);
        } else {
            pair = end;
        }
        return pair;
    }
};

// Segment s holds the pairs from cuts[s] up to cuts[s + 1], and clean[edge_cuts[s]] is its first edge.
// Task t is segment t % segments of sample first_sample + t / segments. When `writing`, it fills `noisy`
// from places[t] on; otherwise it leaves its count in places[t + 1].
extern "C" __global__ void list_noisy_pairs(
    u64 seed, u64 add_below, u64 delete_below, i64 by_pair, i64 block_size, i64 digits, const u64* gap_table,
    const i64* clean, const i64* cuts, const i64* edge_cuts, i64 segments,
    i64 first_sample, i64 tasks, i64 writing, i64* places, i64* noisy) {
    const i64 task = (i64)blockIdx.x * blockDim.x + threadIdx.x;
    if (task >= tasks) return;
    const i64 segment = task % segments, end = cuts[segment + 1], last_edge = edge_cuts[segment + 1];
    const u32 sample = (u32)(first_sample + task / segments);
    const Stream stream = {seed, add_below, delete_below, by_pair, block_size, digits, gap_table, sample};

    Additions additions(stream, cuts[segment], end);
    i64 place = writing ? places[task] : 0, edge = edge_cuts[segment], added = additions.next();
    while (true) {
        const i64 present = edge < last_edge ? clean[edge] : end;
        const i64 pair = added < present ? added : present;
        if (pair >= end) break;
        // An edge's fate is in its own word, even when an addition lands on it.
        if (pair != present || stream.word_of(pair) >= delete_below) {
            if (writing) noisy[place] = pair;
            place++;
        }
        if (pair == present) edge++;
        if (pair == added) added = additions.next();
    }
    if (!writing) places[task + 1] = place;
}
