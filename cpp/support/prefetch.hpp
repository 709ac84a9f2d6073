// Asks for memory that will soon be read, where the compiler can.
#pragma once

namespace courseswarm {

inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
    __builtin_prefetch(address);
    asm volatile("");  // or GCC drops a function that does nothing else
#endif
}

}  // namespace courseswarm
