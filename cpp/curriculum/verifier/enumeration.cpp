#include "curriculum/verifier/enumeration.hpp"

#include <map>

namespace courseswarm::curriculum {

Enumeration::Enumeration(const ProblemData& problem, bool with_seatless)
    : problem_(problem),
      with_seatless_(with_seatless),
      judge_(problem),
      schedule_(problem),
      useful_(problem),
      is_wanted_(problem.objective_count),
      is_needed_(problem.objective_count),
      taught_(problem.objective_count),
      cheapest_(problem.objective_count) {}

GainRange Enumeration::best_gain(const Subject& who, const Tariff& tariff,
                                 std::span<const int> start, std::int64_t effort) {
    who_ = &who, tariff_ = &tariff, effort_ = effort;
    best_.reset();
    taken_.clear();
    schedule_.start(who.student);
    read_earnings();
    consider(start);
    list_ways();
    if (effort_ < 0) return {best_, Exact(kNoLimit)};  // there were too many ways even to list

    // Courses with few ways come first, and the cheapest way of each, so that the cuts come early.
    const auto subject_of = [&](const Way& way) {
        const auto taught = problem_.teaches(way.offerings[0]);
        return taught.empty() ? kNone : std::ranges::min(taught);
    };
    std::map<int, int> ways_of;
    Ways open;
    for (const Way& way : ways_) ++ways_of[subject_of(way)], open.push_back(&way);
    std::ranges::stable_sort(open, {}, [&](const Way* way) {
        return std::tuple(way->wanted.empty(), ways_of[subject_of(*way)], subject_of(*way),
                          way->cost);
    });
    const std::optional<Exact> limit = outlook(open);
    extend(open);
    return {best_, effort_ < 0 ? std::max(best_, limit) : best_};
}

Exact Enumeration::earned(const Outcome& outcome) const {
    Exact sum;
    for (const auto& [tier, price] : tariff_->earnings) sum += price * tier->value(*who_, outcome);
    return sum;
}

// Every tier rises with the goals met, and falls in proportion to each measure.
void Enumeration::read_earnings() {
    reward_.clear();
    for (int met = 0; met <= problem_.goals(who_->student); ++met) reward_.push_back(earned({met}));
    for (int measure = 0; measure < kMeasureCount; ++measure) {
        Outcome one;
        one.measures[measure] = 1;
        per_[measure] = reward_[0] - earned(one);
    }
}

void Enumeration::list_ways() {
    const int student = who_->student;
    std::vector<int>& useful = useful_.find(student, [&](int offering) {
        return (with_seatless_ || problem_.offerings[offering].capacity > 0) &&
               could_take(problem_, student, offering);
    });
    std::erase_if(useful, tariff_->is_barred);
    std::ranges::fill(is_wanted_, false);
    std::ranges::fill(is_needed_, false);
    std::ranges::fill(taught_, 0);
    for (int objective : problem_.knows[student]) taught_[objective] = 1;
    for (int request : problem_.requests[student]) {
        for (const auto& one : problem_.request_alternatives[request])
            is_wanted_[one.objective] = true;
    }
    ways_.clear();
    std::vector<int> families;
    for (int offering : useful) {
        for (int objective : problem_.needs(offering)) is_needed_[objective] = true;
        for (int objective : problem_.corequisites(offering)) is_needed_[objective] = true;
        const int family = problem_.offerings[offering].family;
        if (family == kNone) {
            ways_.push_back({{offering}});
        } else if (!contains(families, family)) {
            families.push_back(family);
            for (int shape : problem_.shapes_of(family))
                add_sections(problem_.shape_parts[shape], useful);
        }
    }
    for (Way& way : ways_) describe(way);
}

// Adds a way for each choice of a section in every one of these parts.
void Enumeration::add_sections(std::span<const int> parts, std::span<const int> useful) {
    constexpr int kEffortOfListing = 100;  // it also takes memory
    if (parts.empty()) {
        ways_.push_back({{schedule_.offerings().begin(), schedule_.offerings().end()}});
        effort_ -= kEffortOfListing;
        return;
    }
    for (int section : problem_.part_sections[parts[0]]) {
        if (--effort_ < 0) return;
        if (!std::ranges::binary_search(useful, section) || !schedule_.fits(section)) continue;
        schedule_.push(section);
        add_sections(parts.subspan(1), useful);
        schedule_.pop();
    }
}

void Enumeration::describe(Way& way) const {
    const int student = who_->student;
    way.period = problem_.offerings[way.offerings[0]].period;
    const Span period = problem_.times.periods[way.period];
    int credits = 0;
    bool stays_in_period = true;
    for (int index : way.offerings) {
        const Offering& offering = problem_.offerings[index];
        way.cost += tariff_->price_of(index);
        for_each_enrolment_cost([&](Measure sum, auto of_enrolment) {
            way.cost += per_[sum] * of_enrolment(problem_, student, index);
        });
        credits = std::max(credits, offering.credits);
        way.is_required |= contains(tariff_->required, index);
        for (const Pin& pin : problem_.pins[student])
            way.is_required |= pin.must && pin.names(offering);
        const Instant end = problem_.extent(index).end;
        stays_in_period &= period.start < end && end <= period.end;
    }
    way.cost += per_[kCredits] * credits;
    way.is_required |= way.cost < 0 && !problem_.bans_fillers();
    way.is_replaceable = !way.is_required && stays_in_period;
    for (int objective : problem_.teaches(way.offerings[0])) {
        if (taught_[objective] > 0) continue;
        if (is_wanted_[objective]) way.wanted.push_back(objective);
        way.leads_on |= is_needed_[objective] != 0;
    }
}

// Tries the schedule so far, and each that adds some of the `open` ways to it.
void Enumeration::extend(std::span<const Way* const> open) {
    if (outlook({}) > best_) consider(schedule_.offerings());
    Ways later;
    for (; !open.empty(); open = open.subspan(1)) {
        effort_ -= std::ssize(open) + std::ssize(reward_);
        if (effort_ < 0 || outlook(open) <= best_) return;
        take(*open[0], 1);
        later.clear();
        for (const Way* way : open.subspan(1)) {
            if (!is_redundant(*way) && fits(*way)) later.push_back(way);
        }
        extend(later);
        take(*open[0], -1);
    }
}

// A `sign` of -1 takes it back.
void Enumeration::take(const Way& way, int sign) {
    for (int offering : way.offerings) sign > 0 ? schedule_.push(offering) : schedule_.pop();
    for (int objective : way.wanted) taught_[objective] += sign;
    sign > 0 ? taken_.push_back(&way) : taken_.pop_back();
}

// A course in parts may pass this and still overrun a limit; the Judge then refuses the schedule.
bool Enumeration::fits(const Way& way) {
    return std::ranges::all_of(way.offerings,
                               [&](int offering) { return schedule_.fits(offering); });
}

// Whether any schedule that adds the way has a course that it would do as well without. Where
// fillers are banned, that breaks the rule `needless`. Elsewhere the course costs nothing or more,
// and the schedule without it is tried too.
bool Enumeration::is_redundant(const Way& way) const {
    if (way.is_required) return false;
    const auto is_taught = [&](int objective) { return taught_[objective] > 0; };
    if (!way.leads_on) return std::ranges::all_of(way.wanted, is_taught);
    // Of two courses that teach the same, the one that ends later can go.
    return way.is_replaceable && std::ranges::any_of(taken_, [&](const Way* other) {
               return other->is_replaceable &&
                      std::ranges::is_permutation(problem_.teaches(way.offerings[0]),
                                                  problem_.teaches(other->offerings[0]));
           });
}

// No schedule that adds only `open` ways gains more. It is as if they never got in each other's
// way, needed no prerequisites, and shared their cost equally among the goals that they teach.
std::optional<Exact> Enumeration::outlook(std::span<const Way* const> open) {
    for (int offering : tariff_->required) {
        const auto has_it = [&](const Way* way) { return contains(way->offerings, offering); };
        if (std::ranges::none_of(taken_, has_it) && std::ranges::none_of(open, has_it)) return {};
    }
    const int student = who_->student;
    int last_period = problem_.students[student].last_period;
    Exact spent = per_[kChanges] * std::ssize(problem_.previous[student]);
    for (const Way* way : taken_) {
        spent += way->cost;
        last_period = std::max(last_period, way->period + 1);
    }
    spent += per_[kFinish] * last_period;
    for (const Way* way : open) {
        spent += std::min(way->cost, Exact(0));
        for (int objective : way->wanted) {
            const Exact share = std::max(way->cost, Exact(0)).divided_by(std::ssize(way->wanted));
            cheapest_[objective] = std::min(share, cheapest_[objective].value_or(share));
        }
    }
    goal_costs_.clear();
    for (int request : problem_.requests[student]) {
        const std::size_t first = goal_costs_.size();
        for (const auto& [objective, rank] : problem_.request_alternatives[request]) {
            const auto cost = taught_[objective] > 0 ? Exact(0) : cheapest_[objective];
            if (cost) goal_costs_.push_back(*cost + per_[kRankExcess] * (rank - 1));
        }
        std::sort(goal_costs_.begin() + first, goal_costs_.end());
        goal_costs_.resize(std::min(goal_costs_.size(), first + problem_.request_needs[request]));
    }
    for (const Way* way : open) {
        for (int objective : way->wanted) cheapest_[objective].reset();
    }
    std::ranges::sort(goal_costs_);
    Exact most = reward_[0] - spent;
    for (std::size_t met = 1; met <= goal_costs_.size(); ++met) {
        spent += goal_costs_[met - 1];
        most = std::max(most, reward_[met] - spent);
    }
    return most;
}

void Enumeration::consider(std::span<const int> schedule) {
    const auto is_taken = [&](int offering) { return contains(schedule, offering); };
    if (!std::ranges::all_of(tariff_->required, is_taken) ||
        std::ranges::any_of(schedule, tariff_->is_barred)) {
        return;
    }
    effort_ -= std::ssize(schedule) * std::ssize(schedule);
    const Verdict verdict = judge_.judge(who_->student, schedule);
    if (verdict.broken != 0) return;
    Exact gain = earned(verdict.outcome);
    for (int offering : schedule) gain -= tariff_->price_of(offering);
    best_ = std::max(best_, std::optional(gain));
}

}  // namespace courseswarm::curriculum
