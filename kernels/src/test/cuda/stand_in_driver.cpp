// A libcuda.so.1 for tests: the few driver calls that CudaDevice makes, running kernels compiled for the host.
// A block's threads are coroutines that switch only at barriers, in an order that reverses each time, so a
// missing barrier changes the result. Fresh memory holds NaN, and writes past its end fail the launch.
#include <dlfcn.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <ucontext.h>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "cuda_on_host.h"

Dimension threadIdx, blockIdx, blockDim;

namespace {

enum Status { OK = 0, INVALID_VALUE = 1, OUT_OF_MEMORY = 2, INVALID_IMAGE = 200, INVALID_CONTEXT = 201,
              UNSUPPORTED_PTX_VERSION = 222, NOT_FOUND = 500, ILLEGAL_ADDRESS = 700, LAUNCH_FAILED = 719, UNKNOWN = 999 };
// Tests steer the stand-in through cuCtxSetLimit and cuCtxGetLimit; see StandInDriver.java.
enum Setting { MEMORY, CALLS_BEFORE_FAULT, OUTPUT_ERROR, LAUNCHES, OPEN_HANDLES, OLD_DRIVER, SETTINGS };
size_t settings[SETTINGS] = {size_t{1} << 30};

const size_t GUARD = 256, STACK = 256 * 1024;
const unsigned char POISON = 0xff;
std::map<unsigned char*, size_t> buffers;
thread_local bool contextIsCurrent;
Status launchStatus;

Status enter() {
  if (!contextIsCurrent) return INVALID_CONTEXT;
  return settings[CALLS_BEFORE_FAULT] && --settings[CALLS_BEFORE_FAULT] == 0 ? UNKNOWN : OK;
}

size_t freeMemory() {
  size_t used = 0;
  for (auto& buffer : buffers) used += buffer.second;
  return settings[MEMORY] - used;
}

bool holds(unsigned char* address, size_t bytes) { return buffers.count(address) && bytes <= buffers[address]; }

bool guardsAreIntact() {
  auto poisoned = [](unsigned char* p) { return std::count(p, p + GUARD, POISON) == GUARD; };
  for (auto& [start, bytes] : buffers) {
    if (!poisoned(start - GUARD) || !poisoned(start + bytes)) return false;
  }
  return true;
}

typedef void Kernel(void*, void*, void*, void*, void*, long long, long long, long long);
struct Thread {
  std::vector<char> stack = std::vector<char>(STACK);
  jmp_buf resume;
  bool started, finished;
};
std::vector<Thread> threads;
jmp_buf scheduler;
Kernel* kernel;
void** arguments;

void* pointerArgument(int i) { return *static_cast<void**>(arguments[i]); }
long long lengthArgument(int i) { return *static_cast<long long*>(arguments[i]); }

void threadMain() {
  kernel(pointerArgument(0), pointerArgument(1), pointerArgument(2), pointerArgument(3), pointerArgument(4),
         lengthArgument(5), lengthArgument(6), lengthArgument(7));
  threads[threadIdx.x].finished = true;
  _longjmp(scheduler, 1);
}

// swapcontext makes a system call, so it serves only to get onto the new stack.
void runToBarrier(Thread& thread) {
  if (_setjmp(scheduler)) return;
  if (thread.started) _longjmp(thread.resume, 1);
  thread.started = true;
  static ucontext_t start;
  getcontext(&start);
  start.uc_stack.ss_sp = thread.stack.data();
  start.uc_stack.ss_size = STACK;
  makecontext(&start, threadMain, 0);
  setcontext(&start);
}

// False if some threads end while others wait at a barrier.
bool runBlock() {
  const unsigned count = blockDim.x;
  for (Thread& thread : threads) thread.started = thread.finished = false;
  for (bool forwards = blockIdx.x % 2;; forwards = !forwards) {
    unsigned finished = 0;
    for (unsigned i = 0; i < count; i++) {
      threadIdx.x = forwards ? i : count - 1 - i;
      runToBarrier(threads[threadIdx.x]);
      finished += threads[threadIdx.x].finished;
    }
    if (finished) return finished == count;
  }
}

}  // namespace

void __syncthreads() {
  if (!_setjmp(threads[threadIdx.x].resume)) _longjmp(scheduler, 1);
}

extern "C" {

int cuInit(unsigned) { return OK; }
int cuDriverGetVersion(int* version) { return *version = settings[OLD_DRIVER], OK; }
int cuDeviceGet(int* device, int) { return *device = 0, OK; }
int cuDeviceGetName(char* name, int length, int) { return snprintf(name, length, "stand-in for a GPU"), OK; }
int cuDevicePrimaryCtxRetain(void** context, int) { return *context = settings, settings[OPEN_HANDLES]++, OK; }
int cuDevicePrimaryCtxRelease_v2(int) { return contextIsCurrent = false, settings[OPEN_HANDLES]--, OK; }
int cuCtxSetCurrent(void* context) { return contextIsCurrent = context == settings, OK; }
int cuCtxSetLimit(int setting, size_t value) { return settings[setting] = value, OK; }
int cuCtxGetLimit(size_t* value, int setting) { return *value = settings[setting], OK; }

// Keeps the whole fat binary. Its PTX is plain text, in which cuModuleGetFunction looks for the entry point.
int cuModuleLoadData(std::string** module, const char* image) {
  if (Status status = enter()) return status;
  struct { unsigned magic; unsigned short version, headerBytes; size_t bodyBytes; } header;
  memcpy(&header, image, sizeof header);
  if (header.magic != 0xba55ed50) return INVALID_IMAGE;
  if (settings[OLD_DRIVER]) return UNSUPPORTED_PTX_VERSION;
  return *module = new std::string(image, header.headerBytes + header.bodyBytes), settings[OPEN_HANDLES]++, OK;
}

int cuModuleUnload(std::string* module) { return delete module, settings[OPEN_HANDLES]--, OK; }

int cuModuleGetFunction(void** function, std::string* module, const char* name) {
  if (Status status = enter()) return status;
  void* self = dlopen("libcuda.so.1", RTLD_LAZY | RTLD_NOLOAD);
  *function = dlsym(self, name);
  dlclose(self);
  return *function && module->find(std::string(".entry ") + name + "(") != std::string::npos ? OK : NOT_FOUND;
}

int cuMemGetInfo_v2(size_t* free, size_t* total) { return *free = freeMemory(), *total = settings[MEMORY], enter(); }

int cuMemAlloc_v2(unsigned char** address, size_t bytes) {
  if (Status status = enter()) return status;
  if (bytes == 0) return INVALID_VALUE;
  if (bytes > freeMemory()) return OUT_OF_MEMORY;
  *address = static_cast<unsigned char*>(memset(malloc(bytes + 2 * GUARD), POISON, bytes + 2 * GUARD)) + GUARD;
  return buffers[*address] = bytes, settings[OPEN_HANDLES]++, OK;
}

int cuMemFree_v2(unsigned char* address) {
  if (!buffers.erase(address)) return INVALID_VALUE;
  return free(address - GUARD), settings[OPEN_HANDLES]--, OK;
}

int cuMemcpyHtoD_v2(unsigned char* device, const void* host, size_t bytes) {
  if (Status status = enter()) return status;
  return holds(device, bytes) ? (memcpy(device, host, bytes), OK) : INVALID_VALUE;
}

int cuMemcpyDtoH_v2(void* host, unsigned char* device, size_t bytes) {
  if (Status status = enter()) return status;
  return holds(device, bytes) ? (memcpy(host, device, bytes), OK) : INVALID_VALUE;
}

// As on a device, a fault in the kernel shows at the next synchronisation.
int cuLaunchKernel(Kernel* function, unsigned blocks, unsigned, unsigned, unsigned threadCount, unsigned, unsigned,
                   unsigned, void*, void** parameters, void**) {
  if (Status status = enter()) return status;
  if (blocks == 0 || threadCount == 0 || threadCount > 1024) return INVALID_VALUE;
  settings[LAUNCHES]++;
  kernel = function, arguments = parameters, blockDim.x = threadCount, launchStatus = OK;
  threads.resize(threadCount);
  for (blockIdx.x = 0; blockIdx.x < blocks && !launchStatus; blockIdx.x++) {
    if (!runBlock()) launchStatus = LAUNCH_FAILED;
    static_cast<double*>(pointerArgument(4))[blockIdx.x * lengthArgument(7)] += settings[OUTPUT_ERROR];
  }
  if (!guardsAreIntact()) launchStatus = ILLEGAL_ADDRESS;
  return OK;
}

int cuCtxSynchronize() {
  Status status = enter();
  return status ? status : launchStatus;
}
}
