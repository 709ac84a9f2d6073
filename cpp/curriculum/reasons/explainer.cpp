#include "curriculum/reasons/explainer.hpp"

#include <map>

namespace courseswarm::curriculum {
namespace {

// One seat is easier to find than the students to start a course.
constexpr double kLackingSeat = 1, kNotRunning = 1e6;
constexpr double kNewSection = 1e-3;  // only breaks ties, in favour of the sections that they have

bool is_nearer(const Miss& a, const Miss& b) {
    const bool are_full = a.obstacle == obstacle("full") && b.obstacle == obstacle("full");
    return are_full ? a.excess < b.excess : a.obstacle > b.obstacle;
}

// What would be dropped and then taken again is neither.
void cancel_out(std::vector<int>& route, std::vector<int>& dropped) {
    std::erase_if(route, [&](int offering) {
        const auto place = std::ranges::find(dropped, offering);
        if (place == dropped.end()) return false;
        dropped.erase(place);
        return true;
    });
}

// The parts of an offering's meetings for which the student is not free.
std::vector<Span> gaps_in(const ProblemData& problem, int student, int offering) {
    std::vector<Span> gaps;
    const int pattern = problem.offerings[offering].pattern;
    if (problem.times.inside(pattern, problem.students[student].available)) return gaps;
    const auto windows = problem.times.windows[problem.students[student].available];
    for (Span rest : problem.times.patterns[pattern]) {
        auto window = std::partition_point(windows.begin(), windows.end(), [&](const Span& free) {
            return free.end <= rest.start;
        });
        for (; window != windows.end() && window->start < rest.end; ++window) {
            if (rest.start < window->start) gaps.push_back({rest.start, window->start});
            rest.start = window->end;
        }
        if (rest.start < rest.end) gaps.push_back(rest);
    }
    return gaps;
}

}  // namespace

Explainer::Explainer(const ProblemData& problem, const Plan& plan)
    : problem_(problem),
      plan_(plan),
      seats_(problem, plan),
      vacant_(problem),
      routes_(problem, [this](int, int offering) { return seat_cost(offering); }),
      exchanges_(problem),
      with_route_(problem) {}

void Explainer::start(int student) {
    seats_.add(student_, dropped_);
    dropped_.clear();
    student_ = student;
    exchanges_.start(student, plan_[student]);
    routes_.start(student, plan_[student]);
}

Miss Explainer::explain(int objective, int displaced) {
    const Exchange& usual = exchanges_.usual(displaced);
    auto nearest = nearest_with(usual, objective);
    if (!nearest) return out_of_reach(objective);
    if (displaced != kNone && nearest->obstacle != obstacle("nothing")) {
        for (const Exchange* other : exchanges_.promising(objective)) {
            auto miss = other == &usual ? std::nullopt : nearest_with(*other, objective);
            if (miss && is_nearer(*miss, *nearest)) nearest = std::move(miss);
        }
    }
    nearest->drops_more = !nearest->dropped.empty() && nearest->dropped != usual.dropped;
    return std::move(*nearest);
}

void Explainer::for_each_wanted_seat(int objective, int displaced,
                                     const std::function<void(int)>& visit) {
    if (!routes_.unhindered().knows(objective)) return;
    const Exchange& usual = exchanges_.usual(displaced);
    visit_wanted_seats(usual, objective, visit);
    for (const Exchange* other : exchanges_.promising(objective)) {
        if (other != &usual) visit_wanted_seats(*other, objective, visit);
    }
}

// From here on, routes start from what the exchange keeps, less the loose sections.
void Explainer::suppose(const Exchange& exchange, int objective) {
    seats_.add(student_, dropped_);
    kept_ = exchange.kept;
    dropped_ = exchange.dropped;
    loose_ = exchanges_.loose_sections(objective);
    for (int section : loose_) {
        if (const auto place = std::ranges::find(kept_, section); place != kept_.end()) {
            kept_.erase(place);
            dropped_.push_back(section);
        }
    }
    seats_.add(student_, dropped_, -1);
    routes_.keep(kept_);
}

std::optional<Miss> Explainer::nearest_with(const Exchange& exchange, int objective) {
    suppose(exchange, objective);
    const auto route = routes_.cheapest(objective, [&](std::span<const int> offerings) {
        return exchanges_.gains(exchange, objective, offerings);
    });
    if (!route) return std::nullopt;
    seats_.add(student_, route->offerings);
    Miss miss = along(objective, *route);
    seats_.add(student_, route->offerings, -1);
    cancel_out(miss.route, miss.dropped);
    return miss;
}

void Explainer::visit_wanted_seats(const Exchange& exchange, int objective,
                                   const std::function<void(int)>& visit) {
    suppose(exchange, objective);
    routes_.for_each(objective, {.seats = 1.5 * kLackingSeat}, [&](std::span<const int> route) {
        const auto lacks_seat = [&](const Occupancy& seats, int offering) {
            return seats.is_overfull(student_, offering) && !contains(dropped_, offering);
        };
        const auto fits = [&](const Occupancy& seats) {
            return std::ranges::none_of(route, [&](int o) { return lacks_seat(seats, o); });
        };
        // Nobody's leaving helps a route that needs more seats than there are.
        vacant_.add(student_, route);
        const bool could_fit = fits(vacant_);
        vacant_.add(student_, route, -1);
        if (!could_fit || is_needed_where_dropped(route)) return;
        seats_.add(student_, route);
        for (int offering : route) {
            if (!lacks_seat(seats_, offering)) continue;
            seats_.add(student_, offering, -1);
            if (fits(seats_) && exchanges_.gains(exchange, objective, route)) visit(offering);
            seats_.add(student_, offering);
        }
        seats_.add(student_, route, -1);
    });
}

double Explainer::seat_cost(int offering) const {
    const ObstacleId found = seat_obstacle(offering, 1);
    if (found == obstacle("not_running")) return kNotRunning;
    const bool is_new = !loose_.empty() && !contains(loose_, offering);
    return (found == obstacle("nothing") ? 0 : kLackingSeat) + (is_new ? kNewSection : 0);
}

// Whether an offering that they would leave needs them for its minimum size.
bool Explainer::is_needed_where_dropped(std::span<const int> route) const {
    return std::ranges::any_of(dropped_, [&](int offering) {
        return seats_.is_too_small(offering) && !contains(route, offering);
    });
}

// With `joining` more students than `seats_` holds.
ObstacleId Explainer::seat_obstacle(int offering, int joining) const {
    if (contains(dropped_, offering)) return obstacle("nothing");  // the seat is theirs already
    if (seats_.is_too_small(offering, joining)) return obstacle("not_running");
    const int row = seats_.row_short_of(joining, student_, offering);
    if (row == kNone) return obstacle("nothing");
    if (row == offering) return obstacle("full");
    return kFirstShared + limit_in(problem_, row).rule;
}

// Heeds neither the student's plan nor anyone else's.
ObstacleId Explainer::first_obstacle(int offering) const {
    if (study_span(problem_, offering, -kNever).end == kNever) return obstacle("too_long");
    for (int i = 0; i < std::ssize(kAdmissionRules); ++i) {
        if (!kAdmissionRules[i].holds(problem_, student_, offering)) return kFirstAdmission + i;
    }
    if (routes_.can_finish(offering)) return obstacle("nothing");
    const bool is_late = std::ranges::any_of(problem_.needs(offering),
                                             [&](int base) { return comes_late(base, offering); });
    return is_late ? obstacle("prerequisite") : obstacle("corequisite");
}

// The obstacle of the offering that gets furthest, and that offering.
std::pair<ObstacleId, int> Explainer::nearest_among(std::span<const int> offerings) const {
    std::pair<ObstacleId, int> nearest{obstacle("not_taught"), kNone};
    for (int o : offerings) nearest.first = std::max(nearest.first, first_obstacle(o));
    std::pair<std::int64_t, std::int64_t> least;
    for (int offering : offerings) {
        if (first_obstacle(offering) != nearest.first) continue;
        const auto far = distance(offering, nearest.first);
        if (nearest.second == kNone || far < least) nearest.second = offering, least = far;
    }
    return nearest;
}

// A course in parts gets as far as its worst section does, in the best way to take it whole.
std::pair<ObstacleId, int> Explainer::nearest_sections(int shape) const {
    const auto parts = problem_.shape_parts[shape];
    std::map<int, ObstacleId> reach;  // of the best whole course that a section is in
    for (int part : parts) {
        for (int section : problem_.part_sections[part]) reach[section] = first_obstacle(section);
    }
    const auto reach_beside = [&](int section, int part) {
        ObstacleId best = obstacle("incomplete");
        for (int other : problem_.part_sections[part]) {
            if (other == section || rules::Parts::go_together(problem_, problem_.offerings[section],
                                                              problem_.offerings[other])) {
                best = std::max(best, reach[other]);
            }
        }
        return best;
    };
    // Parents form a tree, so a limit has been everywhere after one round for each part.
    ObstacleId furthest = obstacle("incomplete");
    for (std::size_t round = 0; round < parts.size(); ++round) {
        furthest = obstacle("incomplete");
        for (auto& [section, own] : reach) {
            for (int part : parts) own = std::min(own, reach_beside(section, part));
            furthest = std::max(furthest, own);
        }
    }
    std::vector<int> blamed;
    for (const auto& [section, own] : reach) {
        if (own == furthest && first_obstacle(section) == furthest) blamed.push_back(section);
    }
    return nearest_among(blamed);
}

std::pair<ObstacleId, int> Explainer::nearest_teacher(int objective) const {
    std::vector<int> whole, families;
    std::pair<ObstacleId, int> in_parts{obstacle("not_taught"), kNone};
    for (int offering : problem_.offerings_teaching(objective)) {
        const int family = problem_.offerings[offering].family;
        if (family == kNone) whole.push_back(offering);
        if (family == kNone || contains(families, family)) continue;
        families.push_back(family);
        in_parts = std::max(in_parts, {obstacle("incomplete"), offering});
        for (int shape : problem_.shapes_of(family)) {
            in_parts = std::max(in_parts, nearest_sections(shape));
        }
    }
    const auto alone = nearest_among(whole);
    return in_parts.first > alone.first ? in_parts : alone;
}

bool Explainer::comes_late(int base, int offering) const {
    return routes_.unhindered().known_at(base) > ready_by(problem_, offering, kNever);
}

// How far an offering is from getting past its obstacle, and then past the next.
std::pair<std::int64_t, std::int64_t> Explainer::distance(int offering, ObstacleId found) const {
    const Offering& o = problem_.offerings[offering];
    if (found == obstacle("too_long")) return {o.minutes, 0};
    if (found == obstacle("difficulty") || found == obstacle("availability")) {
        std::int64_t away = 0;
        for (const Span& gap : gaps_in(problem_, student_, offering)) away += gap.end - gap.start;
        if (found == obstacle("difficulty")) return {o.difficulty, away};
        return {away, !seats_.has_seat(student_, offering)};
    }
    const auto lacking = std::ranges::count_if(
        problem_.needs(offering), [&](int base) { return comes_late(base, offering); });
    return {lacking, -problem_.extent(offering).start};
}

Miss Explainer::out_of_reach(int objective) const {
    const auto [found, offering] = nearest_teacher(objective);
    Miss miss{found, offering};
    if (found == obstacle("availability")) miss.gaps = gaps_in(problem_, student_, offering);
    if (found < obstacle("prerequisite")) return miss;
    const auto note = [&](int base) {
        miss.lacking.emplace_back(base, nearest_teacher(base).first);
    };
    for (int base : problem_.needs(offering)) {
        if (comes_late(base, offering)) note(base);
    }
    for (int base : problem_.corequisites(offering)) {
        const bool in_time =
            routes_.unhindered().knows_in(base, problem_.offerings[offering].period);
        if (found == obstacle("corequisite") && !in_time) note(base);
    }
    if (found != obstacle("nothing")) return miss;
    // Each thing that it needs can be had, but the search found no way to have them all.
    const auto has_any = [&](const Ragged<int>& needs) {
        return std::ranges::any_of(problem_.offerings_teaching(objective), [&](int source) {
            if (needs[problem_.offerings[source].course].empty()) return false;
            if (needs[problem_.offerings[miss.offering].course].empty()) miss.offering = source;
            return true;
        });
    };
    miss.obstacle = has_any(problem_.course_requires)       ? obstacle("prerequisite")
                    : has_any(problem_.course_corequisites) ? obstacle("corequisite")
                                                            : obstacle("incomplete");
    return miss;
}

ObstacleId Explainer::obstacle_of(const Route& route) const {
    if (route.cost.repeats > 0) return obstacle("out_of_order");
    for (int i = 0; i < kLoadCount; ++i) {
        if (route.cost.excess[i] > 0) return kFirstLoad + i;
    }
    for (int i = 0; i < std::ssize(kPairRules); ++i) {
        if (route.cost.pairs[i] > 0) return kFirstPair + i;
    }
    const bool is_needed = is_needed_where_dropped(route.offerings);
    ObstacleId first = is_needed ? obstacle("holds_minimum") : obstacle("nothing");
    for (int offering : route.offerings) first = std::min(first, seat_obstacle(offering, 0));
    return first;
}

// From here on, `seats_` holds the route.
Miss Explainer::along(int objective, const Route& route) const {
    Miss miss{obstacle_of(route)};
    if (const int load = miss.obstacle - kFirstLoad; 0 <= load && load < kLoadCount) {
        miss.excess = route.cost.excess[load];
    }
    miss.route = route.offerings;
    miss.dropped = dropped_;
    std::vector<int> all = miss.route;
    all.insert(all.end(), kept_.begin(), kept_.end());
    miss.offering = *std::ranges::find_if(
        all, [&](int offering) { return contains(problem_.teaches(offering), objective); });
    with_route_.start(student_);
    for (int offering : all) with_route_.push(offering);
    for (std::size_t i = 0; i < miss.route.size(); ++i) {
        if (is_stuck(miss, all, i)) miss.stuck.push_back(all[i]);
    }
    if (miss.obstacle == obstacle("not_running")) {
        miss.excess = problem_.offerings[miss.stuck[0]].minimum - seats_.seated(miss.stuck[0]);
    }
    if (miss.obstacle == obstacle("full")) {
        miss.excess = lacks_more_than_seats(miss);
        if (miss.stuck.size() == 1 && miss.excess == 0) note_full_parallel_sections(miss);
    }
    return miss;
}

// Also notes its rivals among the offerings after it.
bool Explainer::is_stuck(Miss& miss, std::span<const int> all, std::size_t position) const {
    const Offering& offering = problem_.offerings[all[position]];
    if (miss.obstacle >= obstacle("holds_minimum")) return false;
    if (miss.obstacle >= obstacle("not_running")) {
        return seat_obstacle(all[position], 0) == miss.obstacle;
    }
    if (const int load = miss.obstacle - kFirstLoad; 0 <= load && load < kLoadCount) {
        return with_route_.load(offering.period)[load] > with_route_.limits()[load];
    }
    const RuleSet rules = miss.obstacle == obstacle("out_of_order")
                              ? rule("repeat") | rule("parts")
                              : kPairRules[miss.obstacle - kFirstPair].bit;
    bool any = false;
    for (int other : all.subspan(position + 1)) {
        if ((failing<kPairRules>(problem_, offering, problem_.offerings[other]) & rules) == 0)
            continue;
        any = true;
        if (!contains(miss.rivals, other)) miss.rivals.push_back(other);
    }
    return any;
}

// Whether something would still be in the way if each full offering had one more open seat.
bool Explainer::lacks_more_than_seats(const Miss& miss) const {
    bool lacks = is_needed_where_dropped(miss.route);
    for (int offering : miss.stuck) lacks |= seats_.free_seats(offering) < -1;  // overbooked
    for (int offering : miss.route) {
        for_each_limit(problem_, student_, offering, [&](int row, int) {
            const bool grows =
                kFirstShared + limit_in(problem_, row).rule == obstacle("reserved") &&
                contains(miss.stuck, offering);
            lacks |= seats_.free_seats(row) + grows < 0;
        });
    }
    return lacks;
}

void Explainer::note_full_parallel_sections(Miss& miss) const {
    const int stuck = miss.stuck[0];
    if (!problem_.offerings[stuck].is_section()) return;
    for (int other : problem_.parallel_to(stuck)) {
        const auto goes_with = [&](int other) {
            return other == stuck || rules::Parts::go_together(problem_, problem_.offerings[other],
                                                               problem_.offerings[other]);
        };
        if (other == stuck || !std::ranges::all_of(miss.route, goes_with)) continue;
        if (seats_.free_seats(other) > 0) return miss.rivals.clear();
        miss.rivals.push_back(other);
    }
}

}  // namespace courseswarm::curriculum
