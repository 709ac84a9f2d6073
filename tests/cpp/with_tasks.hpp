// Comes first in every file of the thread sanitizer's build. That build uses LLVM's OpenMP, under
// which support/parallel.hpp would run a nested loop on one thread. This makes it use tasks, as it
// does under GCC. LLVM's fault with tasks needs a search's thread to end, and none does here.
#pragma once

#include <omp.h>

#define COURSESWARM_OPENMP_TASKS
#define kmp_get_blocktime false
