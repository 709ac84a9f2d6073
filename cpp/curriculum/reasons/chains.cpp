#include "curriculum/reasons/chains.hpp"

#include <map>
#include <optional>
#include <tuple>

#include "curriculum/model/judge.hpp"
#include "curriculum/model/seats.hpp"

namespace courseswarm::curriculum {
namespace {

// The first limit that a load would not fit in so many periods, or kNone. Credits are tried first,
// as people plan a degree by them.
int limit_exceeded(const Load& load, const Load& limits, int periods = 1) {
    for (int turn = 0; turn < kLoadCount; ++turn) {
        const int limit = (place_of("max_credits") + turn) % kLoadCount;
        if (limits[limit] != kNoLimit && load[limit] > limits[limit] * periods) return limit;
    }
    return kNone;
}

Load sum(Load load, const Load& more) {
    for (int limit = 0; limit < kLoadCount; ++limit) load[limit] += more[limit];
    return load;
}

class Tracer {
  public:
    Tracer(const ProblemData& problem, const Plan& plan, int first_period)
        : problem_(problem),
          plan_(plan),
          first_period_(first_period),
          seats_(problem, plan),
          judge_(problem),
          schedule_(problem),
          one_course_(problem) {
        for (int offering = 0; offering < problem.offering_count(); ++offering)
            offered_[{subject_of(offering), period_of(offering)}].push_back(offering);
    }

    std::optional<Chain> chain_of(int student) {
        student_ = student;
        if (judge_.outcome(student, plan_[student]).goals_met < problem_.goals(student)) return {};
        list_courses();
        if (taken_.empty()) return {};
        const int last_period = period_of(taken_.back());
        if (problem_.students[student].last_period > last_period + 1) return {};

        Chain chain;
        chain.periods = last_period - first_period_ + 1;
        note_deciding_limit(chain);
        blames_courses_ = chain.deciding_limit.empty();
        endings_.assign(taken_.size(), {});
        int end = kNone;
        for (int place = 0; place < std::ssize(taken_); ++place) {
            if (period_of(taken_[place]) != last_period) continue;
            if (const int forced = ending_in(place).forced; forced > chain.forced) {
                chain.forced = forced;
                end = place;
            }
        }
        for (; end != kNone; end = endings_[end].before) chain.steps.push_back(endings_[end].step);
        std::ranges::reverse(chain.steps);
        return chain;
    }

  private:
    // The chain that ends in one course. Places are those in `taken_`.
    struct Ending {
        bool is_started = false;
        int forced = 0;      // 0 until it is worked out
        int before = kNone;  // the place of the step before
        ChainStep step;
    };

    // A course that meets a need, and the period from which it does.
    struct Base {
        int ready, place;
    };

    enum class Chance { kNotRun, kFull, kHasSeat };

    int period_of(int offering) const { return problem_.offerings[offering].period; }
    int subject_of(int offering) const {
        return problem_.courses[problem_.offerings[offering].course].subject;
    }

    // Those that teach the student something, in order of time.
    void list_courses() {
        std::vector<std::tuple<int, Instant, Instant, int>> timed;
        const auto offerings = plan_[student_];
        for (std::size_t i = 0; i < offerings.size(); ++i) {
            const auto [start, end] = judge_.learning().study_spans()[i];
            if (end != kNever)
                timed.emplace_back(period_of(offerings[i]), start, end, offerings[i]);
        }
        std::ranges::sort(timed);
        taken_.clear();
        schedule_.start(student_);
        for (const auto& [period, start, end, offering] : timed) {
            taken_.push_back(offering);
            schedule_.push(offering);
        }
    }

    void note_deciding_limit(Chain& chain) const {
        if (chain.periods <= 1) return;
        Load total{};
        for (int period = 0; period < problem_.period_count(); ++period)
            total = sum(total, schedule_.load(period));
        const int limit = limit_exceeded(total, schedule_.limits(), chain.periods - 1);
        if (limit == kNone) return;
        chain.deciding_limit = kRules[limit].name;
        chain.total_load = total[limit];
    }

    // It goes back through the need that is met last and, among those, the longest chain.
    const Ending& ending_in(int place) {
        Ending& ending = endings_[place];
        if (std::exchange(ending.is_started, true)) return ending;
        int ready = first_period_, forced = 1;
        for (const Base& base : bases_of(taken_[place])) {
            if (base.ready < ready) break;
            const int lead = ending_in(base.place).forced;
            if (lead == 0) continue;  // corequisites may need each other
            const int through_base = lead + base.ready - period_of(taken_[base.place]);
            if (std::pair(base.ready, through_base) > std::pair(ready, forced)) {
                ready = base.ready;
                forced = through_base;
                ending.before = base.place;
            }
        }
        ending.step = blames_courses_ ? waits_for(taken_[place], ready) : ChainStep{taken_[place]};
        ending.forced = forced + ending.step.full + ending.step.not_run + ending.step.over_limit;
        return ending;
    }

    // The latest first.
    std::vector<Base> bases_of(int offering) const {
        std::vector<Base> bases;
        const auto add = [&](int objective, int periods_after) {
            if (judge_.learning().knew(objective)) return;
            const auto first = std::ranges::find_if(
                taken_, [&](int other) { return contains(problem_.teaches(other), objective); });
            if (first == taken_.end() || period_of(*first) > period_of(offering)) return;
            bases.push_back({std::min(period_of(*first) + periods_after, period_of(offering)),
                             static_cast<int>(first - taken_.begin())});
        };
        for (int objective : problem_.needs(offering)) add(objective, 1);
        for (int objective : problem_.corequisites(offering)) add(objective, 0);
        std::ranges::stable_sort(bases, std::greater{}, &Base::ready);
        return bases;
    }

    // A course that the student could have taken earlier did not hold them back.
    ChainStep waits_for(int offering, int ready) {
        ChainStep step{offering};
        for (int period = ready; period < period_of(offering); ++period) {
            const Chance chance = chance_of(subject_of(offering), period);
            step.not_run += chance == Chance::kNotRun;
            step.full += chance == Chance::kFull;
            if (chance != Chance::kHasSeat) continue;
            const Load load = sum(schedule_.load(period), load_of_course(offering));
            const int limit = limit_exceeded(load, schedule_.limits());
            if (limit == kNone) return {offering};
            if (!contains(step.limits, kRules[limit].name))
                step.limits.push_back(kRules[limit].name);
        }
        if (step.limits.empty()) return step;
        return {
            .offering = offering, .over_limit = period_of(offering) - ready, .limits = step.limits};
    }

    // With the student's other sections of it.
    Load load_of_course(int offering) {
        const int family = problem_.offerings[offering].family;
        one_course_.start(student_);
        for (int other : taken_) {
            if (other == offering ||
                (family != kNone && problem_.offerings[other].family == family))
                one_course_.push(other);
        }
        return one_course_.load(period_of(offering));
    }

    // A course in parts has a seat if each part of one of its shapes has.
    Chance chance_of(int subject, int period) const {
        const auto offered = offered_.find({subject, period});
        if (offered == offered_.end()) return Chance::kNotRun;
        const auto has_seat = [&](int offering) { return seats_.has_seat(student_, offering); };
        const auto part_has_seat = [&](int part) {
            return std::ranges::any_of(problem_.part_sections[part], has_seat);
        };
        Chance chance = Chance::kNotRun;
        int family = kNone;
        for (int offering : offered->second) {
            if (problem_.offerings[offering].is_section()) {
                family = problem_.offerings[offering].family;
            } else if (has_seat(offering)) {
                return Chance::kHasSeat;
            } else {
                chance = Chance::kFull;
            }
        }
        if (family == kNone) return chance;
        for (int shape : problem_.shapes_of(family)) {
            if (std::ranges::all_of(problem_.shape_parts[shape], part_has_seat))
                return Chance::kHasSeat;
            chance = Chance::kFull;
        }
        return chance;
    }

    const ProblemData& problem_;
    const Plan& plan_;
    const int first_period_;
    const Occupancy seats_;
    std::map<std::pair<int, int>, std::vector<int>> offered_;  // by subject and period

    // About the student at hand.
    int student_ = kNone;
    Judge judge_;
    PartialSchedule schedule_, one_course_;
    std::vector<int> taken_;
    std::vector<Ending> endings_;  // beside `taken_`
    bool blames_courses_ = true;
};

}  // namespace

Chains find_chains(const ProblemData& problem, const Plan& plan, int first_period) {
    Chains chains;
    chains.of_student.assign(problem.students.size(), kNone);
    Tracer tracer(problem, plan, first_period);
    std::map<Chain, int> places;
    for (int student = 0; student < problem.student_count(); ++student) {
        const std::optional<Chain> chain = tracer.chain_of(student);
        if (!chain) continue;
        const auto [place, is_new] = places.try_emplace(*chain, static_cast<int>(places.size()));
        if (is_new) chains.distinct.push_back(*chain);
        chains.of_student[student] = place->second;
    }
    return chains;
}

}  // namespace courseswarm::curriculum
