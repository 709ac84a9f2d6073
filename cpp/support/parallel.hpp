// The one place that speaks OpenMP. Without it, everything runs on one thread.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <exception>
#include <vector>

#ifdef _OPENMP
#include <omp.h>
#endif
#ifdef __linux__
#include <sched.h>
#endif

#include "support/cpu_quota.hpp"

namespace courseswarm {

#ifdef _OPENMP
inline constexpr bool kHasOpenMp = true;
#else
inline constexpr bool kHasOpenMp = false;
#endif

// The threads to use when the user asks for `wanted`. 0 means all that this thread's OpenMP limit
// allows and, unless OMP_NUM_THREADS says how many, a container's quota.
inline int thread_count([[maybe_unused]] int wanted = 0) {
#ifdef _OPENMP
    if (wanted > 0) return std::min(wanted, 4 * omp_get_num_procs());
    static const int quota = std::getenv("OMP_NUM_THREADS") ? kNoQuota : cpu_quota();
    return std::min(omp_get_max_threads(), quota);
#else
    return 1;
#endif
}

// Sets this thread's OpenMP limit. A new thread does not inherit the one that threadpoolctl set.
inline void limit_threads([[maybe_unused]] int most) {
#ifdef _OPENMP
    omp_set_num_threads(most);
#endif
}

// Under OMP_PROC_BIND or OMP_PLACES, GNU OpenMP binds the thread that loads it to the first place.
// Worker processes would inherit that place, or each bind itself to it. This frees the thread to
// run on every place. The threads of a parallel region are still bound as the user asked.
inline void unbind_loading_thread() {
#if defined(_OPENMP) && defined(__linux__)
    cpu_set_t current, all;
    if (sched_getaffinity(0, sizeof current, &current) != 0) return;
    CPU_ZERO(&all);
    for (int place = 0; place < omp_get_num_places(); ++place) {
        std::vector<int> cores(omp_get_place_num_procs(place));
        omp_get_place_proc_ids(place, cores.data());
        for (const int core : cores) CPU_SET(core, &all);
        if (place == 0 && !CPU_EQUAL(&all, &current)) return;  // the host chose these cores itself
    }
    if (CPU_COUNT(&all) > 0) sched_setaffinity(0, sizeof all, &all);
#endif
}

// Calls work(index, thread) for each index below `count`, `chunk` indices at a time. `thread` is
// below `threads` and picks scratch space. An exception is rethrown once the loop has ended.
template <class Work>
void for_each_parallel(int count, [[maybe_unused]] int threads, Work&& work,
                       [[maybe_unused]] int chunk = 1) {
#ifdef _OPENMP
    if (threads > 1 && count > chunk) {
        std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic, chunk) num_threads(threads)
        for (int index = 0; index < count; ++index) {
            try {
                work(index, omp_get_thread_num());
            } catch (...) {
#pragma omp critical
                failure = std::current_exception();
            }
        }
        if (failure) std::rethrow_exception(failure);
        return;
    }
#endif
    for (int index = 0; index < count; ++index) work(index, 0);
}

}  // namespace courseswarm
