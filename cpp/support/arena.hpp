// Keeps many small arrays side by side, and frees them all at once. A million students' lists
// would otherwise cost more in the allocator's headers and the vectors' own than in items.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "support/ragged.hpp"

namespace courseswarm {

class alignas(128) Arena {
  public:
    // The copy lasts as long as the arena.
    template <class T>
    std::span<const T> keep(std::span<const T> items) {
        static_assert(std::is_trivially_destructible_v<T>);
        if (items.empty()) return {};
        T* copy = static_cast<T*>(allocate(items.size_bytes(), alignof(T)));
        std::uninitialized_copy(items.begin(), items.end(), copy);
        return {copy, items.size()};
    }
    template <class T>
    std::span<const T> keep(const std::vector<T>& items) {
        return keep(std::span(items));
    }
    template <class T>
    RaggedView<T> keep(const Ragged<T>& rows) {
        const RaggedView<T> view = rows;
        return {view.size(), keep(view.starts()).data(), keep(view.items()).data()};
    }

  private:
    static constexpr std::size_t kFirstBlock = 1 << 11, kLargestBlock = 1 << 24;

    void* allocate(std::size_t bytes, std::size_t alignment) {
        if (!std::align(alignment, bytes, next_, left_)) {
            left_ = std::max(bytes, block_size_ = std::min(2 * block_size_, kLargestBlock));
            next_ = blocks_.emplace_back(new std::byte[left_]).get();
        }
        left_ -= bytes;
        return std::exchange(next_, static_cast<std::byte*>(next_) + bytes);
    }

    std::vector<std::unique_ptr<std::byte[]>> blocks_;
    void* next_ = nullptr;
    std::size_t left_ = 0, block_size_ = kFirstBlock;
};

}  // namespace courseswarm
