// What is on offer, as numbers. Courses, offerings, periods, objectives and groups are indices
// from 0.
#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "curriculum/model/times.hpp"
#include "support/ragged.hpp"

namespace courseswarm::curriculum {

inline constexpr int kUnlimited = std::numeric_limits<int>::max();

template <class Range, class T>
bool contains(const Range& range, const T& item) {
    return std::find(range.begin(), range.end(), item) != range.end();
}

// A row of the user's table of courses: a whole course, or a section of a course in parts. All but
// `subject` may be kNone.
struct Course {
    int subject;  // the same for rows that teach the same objectives
    int part;     // such as the lecture or the lab
    int link;     // sections with different links do not go together
    int parent;   // the section that must be taken with this one
    int pool;     // of seats that it shares with other courses
};

// Some of a course's seats are for one group alone.
struct Reservation {
    int group, seats;
};

// One course in one period.
struct Offering {
    int course, period, difficulty, minutes;
    int credits;  // in hundredths
    int capacity, minimum;
    int pattern;     // of meetings, or kNone if it has none
    int self_paced;  // else, without meetings, it lasts its period

    // Catalogue::index works out the rest.
    int parallel_set = kNone;  // the same for offerings of one subject, part and period
    int family = kNone;        // the same for all sections of one course in parts in one period
    int link = kNone;
    int parent = kNone;  // an offering

    bool is_section() const { return family != kNone; }
    bool can_run() const { return capacity >= std::max(1, minimum); }
};

// A row that students share, beside each offering's own seats: the amounts that they add to it, one
// for each of its offerings that they take, come to at most `seats`. An amount may be negative, as
// in "at most as many of one group as of the others". The rules in shared_rules.hpp make these.
struct Limit {
    struct ForGroup {
        int group, amount;
    };

    int rule = 0;   // its place among the shared rules
    int seats = 0;  // not negative, so that the empty plan keeps it
    std::vector<int> offerings{};
    std::vector<ForGroup> by_group{};  // the first that a student belongs to counts
    int for_others = 1;

    int amount_for(std::span<const int> groups) const {
        for (const auto& [group, amount] : by_group) {
            if (contains(groups, group)) return amount;
        }
        return for_others;
    }
};

class Catalogue {
  public:
    int objective_count = 0;
    Times times;

    // By course. An "or" among prerequisites is an objective that each alternative teaches.
    std::vector<Course> courses;
    Ragged<int> course_teaches, course_requires, course_corequisites;
    Ragged<int> course_only;  // the groups that it admits; none means all
    Ragged<Reservation> course_reserves;

    std::vector<int> pool_seats;  // in each period
    std::vector<Offering> offerings;

    // Checks every index and order, so that no input can crash a search, and works out all that
    // follows below. Call it whenever a field above has changed. Throws std::invalid_argument.
    void index();

    // Enough after a change to capacities, pools or reserved seats alone.
    void make_limits();
    void set_limits(std::vector<Limit> limits);

    int offering_count() const { return static_cast<int>(offerings.size()); }
    int period_count() const { return static_cast<int>(times.periods.size()); }
    bool has_corequisites() const { return !course_corequisites.items().empty(); }
    bool has_minimum() const { return has_minimum_; }

    // Whether some limit has an amount other than 0 or 1; and whether one is negative.
    bool has_weighted_limits() const { return has_weighted_limits_; }
    bool has_signed_limits() const { return has_signed_limits_; }

    // Whether a student's enrolment can help others, so that the rule `needless` has to forbid
    // enrolling anyone only for that.
    bool bans_fillers() const { return has_minimum_ || has_signed_limits_; }

    std::span<const int> teaches(int o) const { return course_teaches[offerings[o].course]; }
    std::span<const int> needs(int o) const { return course_requires[offerings[o].course]; }
    std::span<const int> corequisites(int o) const {
        return course_corequisites[offerings[o].course];
    }
    std::span<const int> offerings_teaching(int objective) const { return teaching_[objective]; }
    std::span<const int> offerings_of(int course) const { return offerings_of_[course]; }
    std::span<const int> parallel_to(int o) const {
        return parallel_sets_[offerings[o].parallel_set];
    }

    // From the first meeting to the last; without meetings, the whole period.
    Span extent(int offering) const { return extents_[offering]; }

    // A shape is what one link of a course in parts offers in one period. A student takes one
    // section of each of its parts.
    std::span<const int> shapes_of(int family) const { return shapes_of_[family]; }
    Ragged<int> shape_parts, part_sections;

    std::span<const Limit> limits() const { return limits_; }
    std::span<const int> limits_on(int offering) const { return limits_on_[offering]; }

  private:
    void validate() const;
    void relate_offerings();
    void find_shapes();

    Ragged<int> teaching_, offerings_of_, parallel_sets_, shapes_of_, limits_on_;
    std::vector<Span> extents_;
    std::vector<Limit> limits_;
    bool has_minimum_ = false, has_weighted_limits_ = false, has_signed_limits_ = false;
};

}  // namespace courseswarm::curriculum
