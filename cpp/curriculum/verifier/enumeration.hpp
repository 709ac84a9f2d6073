// Finds the most that one student can gain at some prices, by trying their schedules one after
// another and letting the Judge say what each comes to. It knows nothing of the planner's pricer,
// and works in whole numbers only.
#pragma once

#include <functional>
#include <optional>

#include "curriculum/model/evidence.hpp"
#include "curriculum/model/judge.hpp"
#include "curriculum/model/useful.hpp"
#include "support/exact.hpp"

namespace courseswarm::curriculum {

// What one student earns and pays, and what they must and must not take.
struct Tariff {
    std::vector<std::pair<const Tier*, Exact>> earnings;  // for each unit of a tier; none negative
    std::function<Exact(int offering)> price_of;
    std::function<bool(int offering)> is_barred;
    std::vector<int> required;  // offerings
};

// The best gain lies from `found` to `limit`. Either is empty for "no valid schedule at all".
struct GainRange {
    std::optional<Exact> found, limit;

    bool is_settled() const { return found == limit; }
};

// It holds scratch space, so use one per thread.
class alignas(128) Enumeration {
  public:
    // An offering without seats is of no use to anyone, unless `with_seatless`.
    Enumeration(const ProblemData& problem, bool with_seatless);

    // `start` is a schedule to try first. Looking at one way once spends one unit of `effort`.
    GainRange best_gain(const Subject& who, const Tariff& tariff, std::span<const int> start,
                        std::int64_t effort);

  private:
    // One way to take a course: a whole offering, or a section of each of its parts.
    struct Way {
        std::vector<int> offerings;
        Exact cost{};  // its prices, and what it takes off the student's earnings
        int period = 0;
        std::vector<int> wanted{};  // what it teaches of the objectives that requests name
        bool is_required = false;   // by the tariff or a pin; or it pays to take it
        bool leads_on = false;      // it teaches what another offering requires
        bool is_replaceable = false;
    };
    using Ways = std::vector<const Way*>;

    void list_ways();
    void add_sections(std::span<const int> parts, std::span<const int> useful);
    void describe(Way& way) const;
    void read_earnings();
    Exact earned(const Outcome& outcome) const;

    void extend(std::span<const Way* const> open);
    void take(const Way& way, int sign);
    bool fits(const Way& way);
    bool is_redundant(const Way& way) const;
    std::optional<Exact> outlook(std::span<const Way* const> open);
    void consider(std::span<const int> schedule);

    const ProblemData& problem_;
    bool with_seatless_;
    Judge judge_;
    PartialSchedule schedule_;
    UsefulOfferings useful_;

    const Subject* who_ = nullptr;
    const Tariff* tariff_ = nullptr;
    std::int64_t effort_ = 0;
    std::optional<Exact> best_;
    std::vector<Exact> reward_;  // by goals met
    ByMeasure<Exact> per_{};     // what a unit of each measure costs
    std::vector<Way> ways_;
    Ways taken_;

    // By objective.
    std::vector<char> is_wanted_, is_needed_;
    std::vector<int> taught_;                     // by how many of the ways taken, or known already
    std::vector<std::optional<Exact>> cheapest_;  // empty between calls of `outlook`
    std::vector<Exact> goal_costs_;
};

}  // namespace courseswarm::curriculum
