// Speculative execution of a loop whose steps read and change one shared array.
//
// The steps go in waves. All threads propose the moves of one wave, from their own copies of the
// array, while one of them commits the moves of the wave before, in order, to the array itself. A
// proposal may be two waves out of date, so its commit must check it. Nothing that a step sees
// depends on the threads, so neither does the result.
#pragma once

#include <atomic>
#include <optional>
#include <span>
#include <thread>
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
        const int waves = (count + wave - 1) / wave, chunks = (wave + chunk - 1) / chunk;
        std::vector<Progress> progress(waves);
        batches_.resize(waves);
        for (Batch& batch : batches_) batch.moves.resize(chunks);
        on_each_thread(threads, [&](int thread) { copies_[thread] = values_; });
        alignas(128) std::atomic<int> begun = 0;  // waves
        std::atomic<bool> failed = false;

        // The threads never meet, so one that the system has put aside holds up only its chunk.
        const auto wait_until = [&](auto&& is_ready) {
            for (int spins = 0; !is_ready() && !failed; ++spins) {
                if (spins > kSpins) std::this_thread::yield();
            }
            return !failed;
        };
        const auto help_with = [&](int number, int thread) {
            const std::span copy(copies_[thread]);
            if (number >= 2) {
                for (const auto& [index, value] : batches_[number - 2].changes) copy[index] = value;
            }
            const int end = std::min(count, (number + 1) * wave);
            for (int c; (c = progress[number].taken++) < chunks; ++progress[number].done) {
                std::vector<Move>& moves = batches_[number].moves[c].items;
                moves.clear();
                const int first = number * wave + c * chunk;
                for (int step = first; step < std::min(end, first + chunk); ++step) {
                    if (const std::optional<Move> move = propose(step, copy, thread))
                        moves.push_back(*move);
                }
            }
        };
        const auto lead = [&] {
            for (int number = 0; number < waves; ++number) {
                ++begun;
                if (number > 0) commit_all(batches_[number - 1], commit);
                help_with(number, 0);
                if (!wait_until([&] { return progress[number].done == chunks; })) return;
            }
            commit_all(batches_.back(), commit);
        };
        const auto follow = [&](int thread) {
            for (int number = 0; number < waves && wait_until([&] { return begun > number; });
                 ++number) {
                help_with(number, thread);
            }
        };
        on_each_thread(threads, [&](int thread) {
            try {
                thread == 0 ? lead() : follow(thread);
            } catch (...) {
                failed = true;
                throw;
            }
        });
    }

  private:
    static constexpr int kChunksPerThread = 4;
    // Some 0.2 ms. Yielding sooner would hand the core to any other program for a whole time slice.
    static constexpr int kSpins = 400'000;

    struct Change {
        int index;
        Value value;
    };
    struct alignas(128) Moves {
        std::vector<Move> items;
    };
    // A wave's moves by chunk, and then the changes that they made.
    struct Batch {
        std::vector<Moves> moves;
        alignas(128) std::vector<Change> changes;
    };
    struct alignas(128) Progress {
        std::atomic<int> taken = 0, done = 0;  // chunks
    };

    template <class Commit>
    void commit_all(Batch& batch, Commit& commit) {
        batch.changes.clear();
        log_ = &batch.changes;
        for (const Moves& some : batch.moves) {
            for (const Move& move : some.items) commit(move, std::span(values_));
        }
        log_ = nullptr;
    }

    std::vector<Value> values_;
    std::vector<std::vector<Value>> copies_;  // by thread
    std::vector<Batch> batches_;              // by wave
    alignas(128) std::vector<Change>* log_ = nullptr;
};

}  // namespace courseswarm
