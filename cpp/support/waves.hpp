// Speculative execution of a loop whose steps read and change one shared array.
//
// The steps go in waves. All threads propose the moves of one wave, from their own copies of the
// array, while one of them commits the moves of the wave before, in order, to the array itself. A
// proposal may be two waves out of date, so its commit must check it. Nothing that a step sees
// depends on the threads, so neither does the result.
#pragma once

#include <array>
#include <atomic>
#include <optional>
#include <span>
#include <vector>

#include "support/parallel.hpp"

namespace courseswarm {

template <class Value, class Move>
class Waves {
  public:
    Waves(std::size_t size, int threads) : values_(size), copies_(threads) {}

    std::span<const Value> values() const { return values_; }
    const Value& operator[](int index) const { return values_[index]; }
    void set(int index, const Value& value) {
        values_[index] = value;
        if (log_) log_->push_back({index, value});
    }

    // Calls propose(step, values, thread) for each step below `count`, and commit(move, values)
    // for each move that it returns. Both may change `values`, if they change them back. With a
    // `wave` of one, every proposal is up to date, and all runs on the calling thread.
    template <class Propose, class Commit>
    void run(int count, int wave, Propose&& propose, Commit&& commit) {
        const int threads = static_cast<int>(copies_.size());
        if (wave == 1) {
            const int thread = this_thread(threads);
            for (int step = 0; step < count; ++step) {
                const std::optional<Move> move = propose(step, std::span(values_), thread);
                if (move) commit(*move, std::span(values_));
            }
            return;
        }
        const int chunk = std::max(1, wave / (kChunksPerThread * threads));
        on_each_thread(threads, [&](int thread) { copies_[thread] = values_; });
        for (Batch& batch : batches_) batch.moves.resize((wave - 1) / chunk + 1), batch.clear();
        for (int first = 0, parity = 0; first < count + wave; first += wave, parity ^= 1) {
            Batch &now = batches_[parity], &before = batches_[parity ^ 1];
            const int end = std::min(count, first + wave);
            alignas(128) std::atomic<int> next_chunk = 0;
            on_each_thread(threads, [&](int thread) {
                if (thread == 0) commit_all(before, commit);
                const std::span copy(copies_[thread]);
                for (const auto& [index, value] : now.changes) copy[index] = value;
                for (int c, from; (from = first + (c = next_chunk++) * chunk) < end;) {
                    for (int step = from; step < std::min(end, from + chunk); ++step) {
                        const std::optional<Move> move = propose(step, copy, thread);
                        if (move) now.moves[c].items.push_back(*move);
                    }
                }
            });
        }
    }

  private:
    static constexpr int kChunksPerThread = 8;

    struct Change {
        int index;
        Value value;
    };
    struct alignas(128) Moves {
        std::vector<Move> items;
    };
    // A wave's moves by chunk, and then the changes that they made.
    struct alignas(128) Batch {
        std::vector<Moves> moves;
        alignas(128) std::vector<Change> changes;

        void clear() {
            for (Moves& some : moves) some.items.clear();
            changes.clear();
        }
    };

    template <class Commit>
    void commit_all(Batch& batch, Commit& commit) {
        batch.changes.clear();
        log_ = &batch.changes;
        for (Moves& some : batch.moves) {
            for (const Move& move : some.items) commit(move, std::span(values_));
            some.items.clear();
        }
        log_ = nullptr;
    }

    std::vector<Value> values_;
    std::vector<std::vector<Value>> copies_;  // by thread
    std::array<Batch, 2> batches_;
    alignas(128) std::vector<Change>* log_ = nullptr;
};

}  // namespace courseswarm
