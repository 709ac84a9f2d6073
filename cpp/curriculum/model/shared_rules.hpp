// The rules that students share, beside each offering's capacity and minimum. Each is one type,
// which makes its rows and words them. The searches, the bounds, `check`, `verify` and the reasons
// then know it through kSharedRules.
#pragma once

#include <array>
#include <bit>
#include <map>

#include "curriculum/model/catalogue.hpp"
#include "curriculum/model/wording.hpp"

namespace courseswarm::curriculum {

// The offerings of one pool and period hold at most so many students together.
struct Pools {
    static constexpr std::string_view kName = "seats";
    static constexpr std::string_view kBroken =
        "The pool \"{pool}\" of {offerings} has {students} and {seats}.";
    static constexpr Obstacle kObstacle{
        "pool_full", "full",
        "{first} shares the {pool_seats} of the pool \"{pool}\", and they are all taken. A larger "
        "pool would help."};

    static std::vector<Limit> limits(const Catalogue& catalogue) {
        std::vector<Limit> limits;
        std::map<std::pair<int, int>, std::size_t> place_of;  // by pool and period
        for (int index = 0; index < catalogue.offering_count(); ++index) {
            const Offering& offering = catalogue.offerings[index];
            const int pool = catalogue.courses[offering.course].pool;
            if (pool == kNone) continue;
            const auto [place, is_new] =
                place_of.try_emplace({pool, offering.period}, limits.size());
            if (is_new) limits.push_back({.seats = catalogue.pool_seats[pool]});
            limits[place->second].offerings.push_back(index);
        }
        return limits;
    }
};

// Reserved seats go only to their groups. By Hall's theorem, everyone in an offering finds a seat
// if, for each set of its groups, the students outside that set fit the seats that it leaves.
struct Reservations {
    static constexpr std::string_view kName = "reserved";
    static constexpr std::string_view kBroken =
        "{offerings} has {students} outside {groups}, and {seats} for them.";
    static constexpr Obstacle kObstacle{
        "reserved", "reserved",
        "{first} is not full, but its free seats are reserved for {reserved_groups}. Releasing one "
        "would help.",
        "groups"};

    static std::vector<Limit> limits(const Catalogue& catalogue) {
        std::vector<Limit> limits;
        for (int index = 0; index < catalogue.offering_count(); ++index) {
            const Offering& offering = catalogue.offerings[index];
            const auto reserved = catalogue.course_reserves[offering.course];

            const std::size_t first = limits.size();
            for (unsigned set = 1; set < 1u << reserved.size(); ++set) {
                Limit& limit =
                    limits.emplace_back(Limit{.seats = offering.capacity, .offerings = {index}});
                for (std::size_t place = 0; place < reserved.size(); ++place) {
                    if ((set >> place & 1) == 0) continue;
                    limit.seats = std::max(0, limit.seats - reserved[place].seats);
                    limit.by_group.push_back({reserved[place].group, 0});
                }
            }
            // A message names the first that is broken, and the smallest set says the most.
            std::ranges::stable_sort(limits.begin() + first, limits.end(), {},
                                     [](const Limit& limit) { return limit.by_group.size(); });
        }
        return limits;
    }
};

struct SharedRule {
    std::string_view name, broken;
    Obstacle obstacle;
    std::vector<Limit> (*limits)(const Catalogue&);
};

template <class... Rules>
inline constexpr std::array kSharedRulesOf{
    SharedRule{Rules::kName, Rules::kBroken, Rules::kObstacle, Rules::limits}...};

inline constexpr auto kSharedRules = kSharedRulesOf<Pools, Reservations>;

}  // namespace courseswarm::curriculum
