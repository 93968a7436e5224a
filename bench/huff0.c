// Times zstd's huff0 on one file, in memory, on one thread, and checks the round trip.
// Usage: huff0 FILE SECONDS. Prints the best times, in seconds, as JSON.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// libzstd.a holds these, but no installed header declares them. They are as in zstd 1.5.4 and later.
size_t HUF_compress4X_repeat(void *to, size_t capacity, const void *from, size_t size,
                             unsigned highestByte, unsigned tableBits, void *scratch,
                             size_t scratchSize, size_t *oldTable, int *reuse, int flags);
size_t HUF_decompress4X_hufOnly_wksp(uint32_t *table, void *to, size_t size, const void *from,
                                     size_t packedSize, void *scratch, size_t scratchSize, int flags);
unsigned HUF_isError(size_t result);

enum { BLOCK = 128 * 1024, SLOT = BLOCK + 1024, USE_BMI2 = 1, STORED = 0, ONE_BYTE = 1 };

static uint64_t scratch[4096];
static uint8_t *input, *packed, *restored;
static size_t size, blocks, *packedSizes;

static void fail(const char *why) {
  fprintf(stderr, "huff0: %s\n", why);
  exit(1);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static size_t blockSize(size_t block) { return block + 1 < blocks ? BLOCK : size - block * BLOCK; }

static void compress(void) {
  uint8_t *to = packed;
  for (size_t block = 0; block < blocks; block++) {
    const uint8_t *from = input + block * BLOCK;
    size_t oldTable[258];
    int reuse = 0;
    size_t result = HUF_compress4X_repeat(to, SLOT, from, blockSize(block), 255, 11, scratch,
                                          sizeof scratch, oldTable, &reuse, USE_BMI2);
    if (HUF_isError(result)) fail("compressing failed");
    if (result == STORED) memcpy(to, from, blockSize(block));
    packedSizes[block] = result;
    to += result == STORED ? blockSize(block) : result;
  }
}

static void decompress(void) {
  static uint32_t table[1 + (1 << 12)] = {12 * 0x01000001};
  const uint8_t *from = packed;
  for (size_t block = 0; block < blocks; block++) {
    uint8_t *to = restored + block * BLOCK;
    size_t length = blockSize(block), packedSize = packedSizes[block];
    if (packedSize == STORED) memcpy(to, from, length);
    else if (packedSize == ONE_BYTE) memset(to, *from, length);
    else if (HUF_isError(HUF_decompress4X_hufOnly_wksp(table, to, length, from, packedSize, scratch,
                                                       sizeof scratch, USE_BMI2)))
      fail("decompressing failed");
    from += packedSize == STORED ? length : packedSize;
  }
}

static double bestTime(void (*work)(void), double seconds) {
  double best = 1e9, deadline = now() + seconds;
  for (int run = 0; run < 3 || now() < deadline; run++) {
    double start = now();
    work();
    double time = now() - start;
    if (time < best) best = time;
  }
  return best;
}

int main(int argc, char **argv) {
  FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
  if (!file) fail("usage: huff0 FILE SECONDS");
  fseek(file, 0, SEEK_END);
  size = ftell(file);
  rewind(file);
  blocks = (size + BLOCK - 1) / BLOCK;
  input = malloc(size);
  restored = malloc(size);
  packed = malloc(blocks * SLOT);
  packedSizes = malloc(blocks * sizeof *packedSizes);
  if (!input || !restored || !packed || !packedSizes) fail("out of memory");
  if (fread(input, 1, size, file) != size) fail("reading failed");

  double compressTime = bestTime(compress, atof(argv[2]));
  double decompressTime = bestTime(decompress, atof(argv[2]));
  if (memcmp(input, restored, size) != 0) fail("the round trip changed the bytes");

  printf("{\"compress\":%.9f,\"decompress\":%.9f}\n", compressTime, decompressTime);
  return 0;
}
