// The evidence for a bound on one tier, as plain data. The planner writes it, and the verifier
// checks it; docs/proofs.md explains both with an example.
#pragma once

#include <cstdint>
#include <vector>

#include "curriculum/model/aim.hpp"

namespace courseswarm::curriculum {

// Whole numbers, all in one currency. What is not listed costs nothing.
struct Prices {
    struct OfTier {
        int tier;
        std::int64_t price;
    };
    struct OfRow {
        int row;
        std::int64_t price;
    };
    struct OfLinkingRow {
        int kind, offering;
        std::int64_t price;
    };

    std::int64_t weight = 1;   // what a unit of the bounded tier earns
    std::vector<OfTier> held;  // what a unit of an earlier tier earns
    std::vector<OfRow> seats;  // below zero, a subsidy that helps an offering to its minimum
    std::vector<OfLinkingRow> linking;  // paid on top of its seats by each student of the kind
};

// Whether a student takes an offering or, if the student is kNone, whether anyone does.
struct Question {
    int student = kNone, offering = kNone;

    bool is_about_running() const { return student == kNone; }
};

struct Decision : Question {
    bool answer = true;
};

// The plans that give certain answers. Either its prices bound them all, or a further question
// divides them between two later cases.
struct Case {
    Prices prices{};
    Question question{};
    int yes = kNone, no = kNone;

    bool is_divided() const { return question.offering != kNone; }
};

// No valid plan that has at least `held` in the earlier tiers has more than `bound` in this one.
struct Evidence {
    std::int64_t bound = 0;
    Totals held;
    std::vector<Case> cases;  // the first covers every plan
};

}  // namespace courseswarm::curriculum
