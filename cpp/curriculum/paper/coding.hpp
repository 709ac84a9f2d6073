// What the integers of a genome stand for. It never changes during a search.
#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

#include "curriculum/model/problem.hpp"
#include "support/stop.hpp"

namespace courseswarm::curriculum::paper {

// A slot's value: empty, or a place from 1 in the student's list of candidates.
using Gene = std::uint16_t;
inline constexpr Gene kEmpty = 0;

// The search would need more memory than it may take.
struct TooLarge : std::runtime_error {
    using std::runtime_error::runtime_error;
};
inline constexpr std::size_t kMostBytes = 2'000'000'000;

class Coding {
  public:
    // Candidates are the useful offerings that the student could take; if `blind`, whatever their
    // ability, hours and free time. Students not reached by the time of `stop` get none.
    Coding(const ProblemData& problem, bool blind, int threads, const Stop& stop);

    // The offering for each value of a gene. For kEmpty it is one past the last real offering, so
    // that seats are counted without a branch.
    std::span<const int> offerings(int student) const { return offerings_[student]; }

    // One for each objective that the student may need. No further course could be of use, so
    // the rest of the paper's 80 slots a period are not stored.
    int slots(int student) const { return slots_[student]; }
    int most_slots() const { return most_slots_; }
    std::int64_t all_slots() const { return all_slots_; }

    // The students who have a slot.
    std::span<const int> choosers() const { return choosers_; }

  private:
    Ragged<int> offerings_;
    std::vector<int> slots_, choosers_;
    int most_slots_ = 0;
    std::int64_t all_slots_ = 0;
};

// In the paper's model each request is one objective.
inline void list_goals(const ProblemData& problem, int student, std::vector<int>& goals) {
    goals.clear();
    for (int request : problem.requests[student]) {
        goals.push_back(problem.request_alternatives[request][0].objective);
    }
}

}  // namespace courseswarm::curriculum::paper
