// What one student could take, arranged for the search for their best schedule.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "curriculum/model/judge.hpp"
#include "curriculum/model/useful.hpp"
#include "curriculum/pricing/sequencing/network.hpp"
#include "support/arena.hpp"

namespace courseswarm::curriculum {

// Plain goals are bits in blocks of up to eight. Goals that one course teaches together share a
// block where they fit, so that the cheapest cover of each block can be worked out on its own.
inline constexpr int kBlockBits = 8;

struct GoalBlock {
    int first_goal, width;
    int first_mask, end_mask;  // its range of Candidates::masks
    int table;                 // where its entries begin in a table with one for each mask
};

// What an option teaches in one block.
struct Cover {
    std::uint16_t block;
    std::uint8_t mask, slot;               // its place among the block's masks
    std::uint32_t goals : 8, taught : 24;  // here, and of all that the student wants

    // The part of the option's cost that the block bears.
    double borne(double cost) const { return goals == taught ? cost : cost * goals / taught; }
};

// A course in parts under one link, as a range of Candidates::sections.
struct Shape {
    int first_part, end_part;
    Load least_load;
};

// A request that is searched alternative by alternative.
struct OpenRequest {
    int need;
    int first, end;  // its range of Candidates::alternatives
};

struct OpenAlternative {
    int target, rank;
};

// A pin, or something that a course requires and the student lacks.
struct Need {
    int index;
    bool concurrent;  // a corequisite

    bool operator==(const Need&) const = default;
};

struct PackingBound;

// An option is one way to take a course. The first options are the whole offerings, under their
// positions in `offerings`. The rest are the shapes, whose sections are chosen part by part.
// The lists lie in an Arena.
struct Candidates {
    std::span<const int> offerings;  // the whole ones in order, then the sections in order
    std::span<const Shape> shapes;
    RaggedView<int> sections;  // positions, by part

    // The goals of the cover table.
    RaggedView<Cover> covers;  // by option
    RaggedView<int> teaching;  // options, by goal
    std::span<const GoalBlock> blocks;
    std::span<const std::uint8_t> masks;  // the distinct ones of each block

    // The other requests, those with the fewest ways first. A target is an objective they name.
    std::span<const OpenRequest> requests;
    std::span<const OpenAlternative> alternatives;
    RaggedView<int> target_teaching;  // options; none if the student knows it
    RaggedView<int> targets;          // by option
    std::span<const double> shares;   // by option: what each of its targets bears of its cost

    RaggedView<Need> needs;                  // by position; without rows if there is no need at all
    RaggedView<int> suppliers;               // options, by need
    std::span<const Pin> pins;               // the first needs
    std::unique_ptr<const Network> network;  // if the sequencer can help
    std::shared_ptr<const PackingBound> packing;  // if they are hard to plan for want of room

    // By option: whether it can only be of use to one target. Only where fillers are banned.
    std::span<const char> single_purpose;
    int whole = 0, table_size = 0;
    // A course may be of use in several ways, so only the Judge can say what a schedule comes to.
    bool entangled = false;

    int known = 0;                  // plain goals met without studying
    int within_reach = 0;           // those, and the goals that some option teaches
    int ceiling = 0;                // no schedule meets more goals
    bool has_tight_limits = false;  // their limits on a period make the search hard

    int option_count() const { return whole + static_cast<int>(shapes.size()); }
    int need_count() const { return suppliers.size() - static_cast<int>(pins.size()); }
    const Shape& shape(int option) const { return shapes[option - whole]; }
    std::span<const Need> needs_of(int position) const {
        return suppliers.size() == 0 ? std::span<const Need>() : needs[position];
    }

    // One of the option's offerings, which stands for its period and what it teaches.
    int offering_of(int option) const {
        return offerings[option < whole ? option : sections[shape(option).first_part][0]];
    }

    // kNone if it is not a candidate.
    int position_of(const ProblemData& problem, int offering) const {
        const auto middle = offerings.begin() + whole;
        const bool section = problem.offerings[offering].is_section();
        const auto end = section ? offerings.end() : middle;
        const auto found = std::lower_bound(section ? middle : offerings.begin(), end, offering);
        return found != end && *found == offering ? static_cast<int>(found - offerings.begin())
                                                  : kNone;
    }
};

// It holds scratch space, so use one per thread.
class alignas(128) CandidatesBuilder {
  public:
    // An offering without seats is a candidate only for those who could add some.
    explicit CandidatesBuilder(const ProblemData& problem, bool with_seatless = false)
        : problem_(problem),
          with_seatless_(with_seatless),
          useful_(problem),
          learning_(problem),
          slot_(problem.objective_count, kNone) {}

    // A `blank` has no options, and takes no time to build.
    Candidates build(int student, Arena& arena, bool blank = false);

  private:
    // An objective that the student's requests name.
    struct Wanted {
        int objective, requests = 0;
        int target = kNone;
    };

    void add_options(int student, bool blank, Candidates& own);
    void add_shape(int shape, const Candidates& own);
    void list_wanted(int student, const Candidates& own);
    void add_requests(int student, Candidates& own);
    void add_open_request(int request, Candidates& own);
    void finish_open_requests(Candidates& own);
    void order_goals(int options);
    void add_cover(Candidates& own);
    void add_needs(int student, Candidates& own);
    void note_purposes(Candidates& own) const;

    const ProblemData& problem_;
    bool with_seatless_;
    Arena* arena_ = nullptr;
    UsefulOfferings useful_;
    Learning learning_;
    std::vector<int> slot_;  // by objective; kNone between steps
    std::vector<Wanted> wanted_;
    Ragged<int> wanted_teaching_;  // options, beside `wanted_`
    std::vector<int> taught_;      // by option: how many of `wanted_`

    // A goal of the cover table. The first of a block is its leader, and has its size.
    struct Goal {
        int wanted, leader = 0, size = 1;
    };
    std::vector<Goal> goals_;
    std::vector<int> by_option_;

    // The lists of Candidates while they grow.
    std::vector<int> offerings_;
    std::vector<Shape> shapes_;
    std::vector<std::pair<int, Cover>> loose_covers_;
    Ragged<Cover> covers_;
    Ragged<int> sections_, teaching_, target_teaching_;
    std::vector<GoalBlock> blocks_;
    std::vector<std::uint8_t> masks_;
    std::vector<OpenRequest> requests_;
    std::vector<OpenAlternative> alternatives_;
};

}  // namespace courseswarm::curriculum
