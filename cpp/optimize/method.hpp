// What a method is: a coroutine that yields the particles it wants evaluated. When it goes on,
// each has its value. It never ends by itself, and knows nothing of objectives. A part of a method
// is such a coroutine too, but ends. The method loops over its batches and yields each.
#pragma once

#include <coroutine>
#include <cstdint>
#include <iterator>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "optimize/box.hpp"

namespace courseswarm::optimize {

using Options = std::map<std::string, std::variant<bool, double>>;
using Batch = std::vector<Particle*>;

// What a method works with.
struct Run {
    Box box;
    Options options;
    Random random;
    std::vector<Particle> swarm;  // evaluated before the method starts
    Particle best;                // of all points evaluated so far
    std::int64_t budget;
    std::int64_t evaluations = 0;  // so far
    std::int64_t generation = 0;   // the method counts each as it begins

    double progress() const {
        return static_cast<double>(evaluations) / static_cast<double>(budget);
    }
    int size() const { return static_cast<int>(swarm.size()); }
    double number(const std::string& option) const { return std::get<double>(options.at(option)); }
    bool flag(const std::string& option) const { return std::get<bool>(options.at(option)); }
};

class Steps {
  public:
    struct promise_type {
        Batch batch;

        std::suspend_always yield_value(const Batch& particles) {
            batch = particles;
            return {};
        }
        std::suspend_always yield_value(std::span<Particle> particles) {
            batch.clear();
            for (Particle& particle : particles) batch.push_back(&particle);
            return {};
        }

        Steps get_return_object() { return Steps(this); }
        std::suspend_always initial_suspend() { return {}; }
        std::suspend_always final_suspend() noexcept { return {}; }
        void return_void() {}
        void unhandled_exception() { throw; }
    };

    // Runs the method up to its next batch that is not empty. An empty one means that it has ended.
    const Batch& next() {
        const Handle handle = Handle::from_promise(*promise_);
        promise_->batch.clear();
        while (promise_->batch.empty() && !handle.done()) handle.resume();
        return promise_->batch;
    }

    struct Iterator {
        Steps* steps;
        const Batch* batch;

        const Batch& operator*() const { return *batch; }
        void operator++() { batch = &steps->next(); }
        bool operator==(std::default_sentinel_t) const { return batch->empty(); }
    };
    Iterator begin() { return {this, &next()}; }
    std::default_sentinel_t end() const { return {}; }

  private:
    using Handle = std::coroutine_handle<promise_type>;
    struct Destroy {
        void operator()(promise_type* promise) const { Handle::from_promise(*promise).destroy(); }
    };

    explicit Steps(promise_type* promise) : promise_(promise) {}

    std::unique_ptr<promise_type, Destroy> promise_;
};

}  // namespace courseswarm::optimize
