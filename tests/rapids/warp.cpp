// A warp on the host: 32 lanes as coroutines that meet at each vote, shuffle and sync.
//
// The kernel reports every array access. As on a device, only a sync orders one lane's accesses
// before another's, so two that conflict between the same two syncs are a fault, in whatever order
// they happened to run.
#undef _FORTIFY_SOURCE  // it forbids a jump to another stack
#include <setjmp.h>
#include <ucontext.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <functional>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

namespace {

constexpr int WIDTH = 32;
constexpr size_t STACK_BYTES = 1 << 20, MOST_ARGUMENTS = 512;
enum Meeting { SYNC, BALLOT, MATCH, SHUFFLE, GREATEST, END };
enum Schedule { ASCENDING, DESCENDING, SHUFFLED };

struct Array { char *begin, *end; int64_t writable; };
struct Word { uint32_t epoch, readers, writers; bool changed; };  // what happened since the last sync
struct Lane { jmp_buf resume; ucontext_t start; bool started; Meeting meeting; uint32_t value; };

Lane lanes[WIDTH];
char stacks[WIDTH][STACK_BYTES];
jmp_buf scheduler;
void *kernel;
int64_t arguments[MOST_ARGUMENTS];
std::vector<Array> arrays;
std::vector<std::vector<Word>> histories;
uint32_t met[WIDTH], epoch;  // the values that the lanes brought to their last meeting
int lane, block, site, dropped_site, architecture;
const char *fault;

[[noreturn]] void fail(const char *reason) {
  fault = reason;
  _longjmp(scheduler, 1);
}

void meet(Meeting meeting, uint32_t mask, uint32_t value) {
  if (mask != ~0u) fail("a mask leaves lanes out");
  lanes[lane].meeting = meeting;
  lanes[lane].value = value;
  if (!_setjmp(lanes[lane].resume)) _longjmp(scheduler, 1);
}

// The kernel takes each word of its arguments on its own, and ignores those that are left over.
template <size_t... index>
void call_kernel(std::index_sequence<index...>) {
  reinterpret_cast<void (*)(decltype(int64_t(index))...)>(kernel)(arguments[index]...);
}

void run_lane() {
  call_kernel(std::make_index_sequence<MOST_ARGUMENTS>());
  meet(END, ~0u, 0);
}

void resume() {
  if (_setjmp(scheduler)) return;
  Lane &own = lanes[lane];
  if (own.started) _longjmp(own.resume, 1);
  own.started = true;
  getcontext(&own.start);
  own.start.uc_stack = {};
  own.start.uc_stack.ss_sp = stacks[lane];
  own.start.uc_stack.ss_size = STACK_BYTES;
  makecontext(&own.start, run_lane, 0);
  setcontext(&own.start);
}

// The history of a word that this block may write; null for one that it may only read.
Word *history_of(char *base, char *address, int bytes, bool writing) {
  if (address >= stacks[lane] && address < stacks[lane] + STACK_BYTES) return nullptr;
  for (size_t index = 0; index < arrays.size(); index++) {
    const Array &array = arrays[index];
    if (base < array.begin || base >= array.end) continue;
    if (address < array.begin || address + bytes > array.end) break;
    if (!array.writable && writing) fail("a write to an array that all samples share");
    if (!array.writable) return nullptr;
    Word &word = histories[index][(address - array.begin) / 4];
    if (word.epoch != epoch) word = {epoch, 0, 0, false};
    return &word;
  }
  fail("an index outside its array");
}

uint32_t lanes_that_brought(uint32_t value) {
  uint32_t mask = 0;
  for (int other = 0; other < WIDTH; other++) mask |= uint32_t(met[other] == value) << other;
  return mask;
}

}  // namespace

extern "C" {

int warp_lane() { return lane; }
int warp_block() { return block; }
int warp_architecture() { return architecture; }
void warp_site(int number) { site = number; }

void warp_sync(uint32_t mask) {
  if (site != dropped_site) meet(SYNC, mask, site);
}

uint32_t warp_ballot(uint32_t mask, uint32_t wanted) {
  meet(BALLOT, mask, wanted);
  return lanes_that_brought(1);
}

uint32_t warp_match(uint32_t mask, uint32_t value) {
  meet(MATCH, mask, value);
  return lanes_that_brought(value);
}

uint32_t warp_shuffle(uint32_t mask, uint32_t value, uint32_t source) {
  meet(SHUFFLE, mask, value);
  return met[source % WIDTH];
}

int32_t warp_greatest(int32_t value) {
  if (architecture < 800) fail("an instruction that this architecture lacks");
  meet(GREATEST, ~0u, value);
  return *std::max_element(met, met + WIDTH, std::less<int32_t>());
}

void warp_read(char *base, char *address, int bytes) {
  if (Word *word = history_of(base, address, bytes, false)) {
    if (word->changed && !(word->writers >> lane & 1)) fail("a race: a read of what another lane wrote");
    word->readers |= 1u << lane;
  }
}

void warp_write(char *base, char *address, int bytes, int64_t value) {
  if (Word *word = history_of(base, address, bytes, true)) {
    if (memcmp(address, &value, bytes) != 0) {
      if ((word->readers | word->writers) & ~(1u << lane)) fail("a race: a write to what another lane uses");
      word->changed = true;
    }
    word->writers |= 1u << lane;
  }
}

// Runs one block, without the sync at `drop`. Returns the first fault, if there is one.
const char *warp_run(void *entry, int64_t *words, int word_count, Array *given, int array_words, int index,
                     int schedule, int drop, int capability) {
  if (size_t(word_count) > MOST_ARGUMENTS) return "too many arguments";
  kernel = entry, block = index, dropped_site = drop, architecture = capability, fault = nullptr, epoch = 1;
  std::copy_n(words, word_count, arguments);
  arrays.assign(given, given + array_words * sizeof(int64_t) / sizeof(Array));
  histories.clear();
  for (const Array &array : arrays) histories.emplace_back(array.writable ? (array.end - array.begin) / 4 : 0);
  for (Lane &each : lanes) each.started = false;
  int order[WIDTH];
  std::iota(order, order + WIDTH, 0);
  if (schedule == DESCENDING) std::reverse(order, order + WIDTH);
  std::minstd_rand random(index + 1);
  do {
    if (schedule == SHUFFLED) std::shuffle(order, order + WIDTH, random);
    for (int next : order) {
      lane = next;
      resume();
      if (fault) return fault;
    }
    for (int other = 0; other < WIDTH; other++) {
      met[other] = lanes[other].value;
      if (lanes[other].meeting != lanes[0].meeting || (lanes[0].meeting == SYNC && met[other] != met[0]))
        return "the lanes went different ways";
    }
    epoch += lanes[0].meeting == SYNC;
  } while (lanes[0].meeting != END);
  return nullptr;
}
}
