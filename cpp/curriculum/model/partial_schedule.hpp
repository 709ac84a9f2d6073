// One student's offerings so far, and whether another can join them.
#pragma once

#include <vector>

#include "curriculum/model/rules.hpp"

namespace courseswarm::curriculum {

inline constexpr std::int64_t kNoLimit = std::int64_t{1} << 60;

inline Load limits_of(const Student& student) {
    Load limits;
    all_of<kLoadRules>([&](const LoadRule& rule, std::size_t index) {
        limits[index] = student.*rule.limit == kUnlimited ? kNoLimit : student.*rule.limit;
        return true;
    });
    return limits;
}

inline Load load_of(const Offering& offering) {
    Load load;
    all_of<kLoadRules>([&](const LoadRule& rule, std::size_t index) {
        load[index] = rule.amount(offering);
        return true;
    });
    return load;
}

// It holds scratch space, so use one per thread.
class PartialSchedule {
  public:
    explicit PartialSchedule(const ProblemData& problem)
        : problem_(&problem), loads_(problem.period_count()) {}

    // Turns to a student, with nothing taken.
    void start(int student) {
        while (!taken_.empty()) pop();
        student_ = student;
        limits_ = limits_of(problem_->students[student]);
    }

    void push(int index) {
        const Offering& offering = problem_->offerings[index];
        const Load after = load_with(offering);
        before_.push_back(std::exchange(loads_[offering.period], after));
        taken_.push_back(index);
    }

    void pop() {
        loads_[problem_->offerings[taken_.back()].period] = before_.back();
        before_.pop_back();
        taken_.pop_back();
    }

    // Every rule that adding the offering would break.
    RuleSet obstacles(int index) const {
        const Offering& offering = problem_->offerings[index];
        RuleSet broken = failing<kAdmissionRules>(*problem_, student_, index);
        const Load over = excess(index);
        for (int i = 0; i < kLoadCount; ++i) broken |= over[i] > 0 ? kLoadRules[i].bit : 0;
        for (int other : taken_) {
            broken |= failing<kPairRules>(*problem_, offering, problem_->offerings[other]);
        }
        return broken;
    }

    // Whether the offering can be added. It is for a search, which has tested admission beforehand.
    bool fits(int index) const {
        const Offering& offering = problem_->offerings[index];
        for (int other : taken_) {
            if (!all_hold<kPairRules>(*problem_, offering, problem_->offerings[other])) {
                return false;
            }
        }
        return has_room(index);
    }

    // Whether its period stays within the student's limits. This is the quick half of `fits`.
    bool has_room(int index) const {
        const Load after = load_with(problem_->offerings[index]);
        bool room = true;
        for (int i = 0; i < kLoadCount; ++i) room &= after[i] <= limits_[i];
        return room;
    }

    // How far beyond each limit its period would be with the offering; 0 or less if within it.
    Load excess(int index) const {
        Load over = load_with(problem_->offerings[index]);
        for (int i = 0; i < kLoadCount; ++i) over[i] -= limits_[i];
        return over;
    }

    std::span<const int> offerings() const { return taken_; }
    const Load& load(int period) const { return loads_[period]; }
    const Load& limits() const { return limits_; }

  private:
    Load load_with(const Offering& offering) const {
        Load load = load_of(offering);
        if (offering.is_section()) discount_sections_taken(offering, load);
        for (int i = 0; i < kLoadCount; ++i) load[i] += loads_[offering.period][i];
        return load;
    }

    void discount_sections_taken(const Offering& section, Load& load) const {
        const Load own = load;
        for (int index : taken_) {
            if (problem_->offerings[index].family != section.family) continue;
            const Load other = load_of(problem_->offerings[index]);
            for (int i = 0; i < kLoadCount; ++i) {
                if (kLoadRules[i].adds_sections) continue;
                load[i] = std::clamp<std::int64_t>(own[i] - other[i], 0, load[i]);
            }
        }
    }

    const ProblemData* problem_;
    int student_ = 0;
    Load limits_{};
    std::vector<int> taken_;
    std::vector<Load> loads_;   // by period
    std::vector<Load> before_;  // beside `taken_`: the load of its period without it
};

// Whether a student could take an offering if it were their only one, prerequisites and seats
// aside.
inline bool could_take(const ProblemData& problem, int student, int offering) {
    const Load load = load_of(problem.offerings[offering]);
    return std::ranges::equal(load, limits_of(problem.students[student]), std::less_equal{}) &&
           all_hold<kAdmissionRules>(problem, student, offering);
}

}  // namespace courseswarm::curriculum
