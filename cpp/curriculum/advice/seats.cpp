// Where a few more seats would do the most good.
#include <cmath>
#include <set>

#include "curriculum/advice/advice.hpp"
#include "curriculum/advice/claims.hpp"
#include "curriculum/advice/estimates.hpp"
#include "curriculum/advice/params.hpp"
#include "curriculum/model/shared_rules.hpp"

namespace courseswarm::curriculum::advice {
namespace {

using ByCourse = std::vector<int>;

// A seat in both a course and its pool counts once.
int seats_spent(const Catalogue& catalogue, const Change& change) {
    std::map<int, int> by_pool;
    for (const auto& [course, seats] : change.course_seats)
        by_pool[catalogue.courses[course].pool] += seats;
    for (const auto& [pool, seats] : change.pool_seats)
        by_pool[pool] = std::max(by_pool[pool], seats);
    int spent = 0;
    for (const auto& [pool, seats] : by_pool) spent += seats;
    return spent;
}

// The added seats that a trial's score depends on.
Change seats_used(const ProblemData& today, const Trial& trial) {
    const Occupancy seats(today, trial.needed);
    Change used;
    for (int row = 0; row < seat_row_count(today); ++row) {
        const int lacking = -seats.free_seats(row);
        if (lacking <= 0) continue;
        const bool is_limit = row >= today.offering_count();
        const int offering = is_limit ? limit_in(today, row).offerings[0] : row;
        const int course = today.offerings[offering].course;
        const bool is_pool = is_limit && kSharedRules[limit_in(today, row).rule].obstacle.name ==
                                             Pools::kObstacle.name;
        int& added =
            is_pool ? used.pool_seats[today.courses[course].pool] : used.course_seats[course];
        added = std::max(added, lacking);
    }
    return used;
}

Change with_more_seats(const Catalogue& today, Change change, const ByCourse& more) {
    const auto add = [](std::map<int, int>& added, int key, int seats, int seats_today) {
        if (seats_today < kUnlimited)
            added[key] = std::min(added[key] + seats, kUnlimited - seats_today);
    };
    for (int course = 0; course < std::ssize(more); ++course) {
        if (more[course] == 0) continue;
        const int capacity = today.offerings[today.offerings_of(course)[0]].capacity;
        add(change.course_seats, course, more[course], capacity);
        const int pool = today.courses[course].pool;
        if (pool != kNone) add(change.pool_seats, pool, more[course], today.pool_seats[pool]);
    }
    return change;
}

// Who wants seats, after the changes so far.
struct Demand {
    ByCourse for_waiting;       // seats that would satisfy particular students
    std::vector<double> worth;  // of a seat, by course
};

Demand demand_by_prices(const Trials& trials, const Trial& best, int budget) {
    const ProblemData& problem = trials.problem();
    const auto estimate = [&](const Stop& stop) {
        return seats_for_waiting(problem, best.plan, best.prices, budget, stop);
    };
    Demand demand{trials.interruptibly(estimate), std::vector<double>(problem.courses.size())};
    for (int o = 0; o < problem.offering_count(); ++o)
        demand.worth[problem.offerings[o].course] += best.prices[o];
    return demand;
}

// It grants the worthiest claims that the budget allows, and one for each student at most.
Demand demand_by_claims(const Trials& trials, const Trial& best, int budget) {
    const ProblemData& problem = trials.problem();
    Demand demand{ByCourse(problem.courses.size()), std::vector<double>(problem.courses.size())};
    std::set<int> granted;  // students
    for (const Claim& claim : find_claims(trials, best.plan)) {
        const int seats = static_cast<int>(claim.wants.size());
        const bool is_granted = seats <= budget && granted.insert(claim.student).second;
        if (is_granted) budget -= seats;
        for (int offering : claim.wants) {
            const int course = problem.offerings[offering].course;
            demand.for_waiting[course] += is_granted;
            demand.worth[course] = std::max(demand.worth[course], claim.worth);
        }
    }
    return demand;
}

// Ways to add `seats` to those `placed`: for the students who wait, or spread over one, a few or
// many of the courses where a seat is worth most.
std::vector<Change> proposals(Trials& trials, const Trial& best, const Change& placed, int seats) {
    const Demand demand = [&] {
        const Applied applied(trials.model(), placed);
        return trials.counts_served_only() ? demand_by_prices(trials, best, seats)
                                           : demand_by_claims(trials, best, seats);
    }();
    std::vector<Change> changes;
    const auto propose = [&](const ByCourse& more) {
        const Change change = with_more_seats(trials.problem(), placed, more);
        if (change != placed && !contains(changes, change)) changes.push_back(change);
    };
    propose(demand.for_waiting);
    const std::vector<int> dearest = places_above(kNegligibleWorth, demand.worth);
    if (dearest.empty()) return changes;
    for (int width : {1, static_cast<int>(std::ceil(std::sqrt(seats))), seats}) {
        const int courses = std::min(width, static_cast<int>(dearest.size()));
        ByCourse more(demand.worth.size());
        for (int seat = 0; seat < seats; ++seat) ++more[dearest[seat % courses]];
        propose(more);
    }
    return changes;
}

}  // namespace

// Prices shift as seats are added, so the seats are placed in instalments.
std::optional<Trial> place_seats(Trials& trials, const Trial& today, int budget) {
    const ProblemData& problem = trials.problem();
    Trial best = today;
    Change placed;
    int instalment = (budget + kInstalments - 1) / kInstalments;
    for (int round = 0; round < kMostRounds; ++round) {
        const int left = budget - seats_spent(problem, placed), seats = std::min(left, instalment);
        if (left <= 0) break;
        bool has_gained = false;
        for (Trial& offer : trials.run(proposals(trials, best, placed, seats))) {
            const Change used = seats_used(problem, offer);
            const bool is_as_good_for_less =
                has_gained && offer.score == best.score &&
                seats_spent(problem, used) < seats_spent(problem, placed);
            if (offer.score <= best.score && !is_as_good_for_less) continue;
            best = std::move(offer), placed = used, has_gained = true;
        }
        if (has_gained) continue;
        if (seats == left) break;
        instalment = left;  // a student may need more seats than one instalment holds
    }
    return trials.confirm(today, std::move(best), placed);
}

}  // namespace courseswarm::curriculum::advice
