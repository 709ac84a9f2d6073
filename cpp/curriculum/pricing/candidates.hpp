// What one student could take, arranged for the search for their best schedule.
#pragma once

#include <cstdint>
#include <vector>

#include "curriculum/model/judge.hpp"
#include "curriculum/model/useful.hpp"
#include "curriculum/pricing/sequencing/network.hpp"

namespace courseswarm::curriculum {

// Plain goals are bits in blocks of up to eight. Goals that one course teaches together share a
// block where they fit, so that the cheapest cover of each block can be worked out on its own.
inline constexpr int kBlockBits = 8;

struct GoalBlock {
    int first_goal, width;
    int first_mask, end_mask;  // its range of Candidates::masks
    int table;                 // where its entries begin in a table with one for each mask
};

// What an option teaches in one block, and the share of its cost which that block bears.
struct Cover {
    std::uint16_t block;
    std::uint8_t mask;
    int mask_index;
    double share;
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

// An option is one way to take a course. The first options are the whole offerings, under their
// positions in `offerings`. The rest are the shapes, whose sections are chosen part by part.
struct Candidates {
    std::vector<int> offerings;  // the whole ones in order, then the sections in order
    int whole = 0;
    std::vector<Shape> shapes;
    Ragged<int> sections;  // positions, by part

    // The goals of the cover table.
    Ragged<Cover> covers;  // by option
    Ragged<int> teachers;  // options, by goal
    std::vector<GoalBlock> blocks;
    std::vector<std::uint8_t> masks;  // the distinct ones of each block
    int table_size = 0;

    // The other requests, those with the fewest ways first. A target is an objective they name.
    std::vector<OpenRequest> requests;
    std::vector<OpenAlternative> alternatives;
    Ragged<int> target_teachers;  // options; none if the student knows it
    Ragged<int> targets;          // by option
    std::vector<double> shares;   // by option: what each of its targets bears of its cost

    Ragged<Need> needs;     // by position; without rows if there is no need at all
    Ragged<int> suppliers;  // options, by need
    std::vector<Pin> pins;  // the first needs
    Network network;

    // By option: whether it can only be of use to one target. Only where there are minimum sizes.
    std::vector<char> single_purpose;
    // A course may be of use in several ways, so only the Judge can say what a schedule comes to.
    bool entangled = false;

    int known = 0;         // plain goals met without studying
    int within_reach = 0;  // those, and the goals that some option teaches
    int ceiling = 0;       // no schedule meets more goals
    bool pressed = false;  // their limits on a period make the search hard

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
    int position_of(const Problem& problem, int offering) const {
        const auto middle = offerings.begin() + whole;
        const bool section = problem.offerings[offering].is_section();
        const auto end = section ? offerings.end() : middle;
        const auto found = std::lower_bound(section ? middle : offerings.begin(), end, offering);
        return found != end && *found == offering ? static_cast<int>(found - offerings.begin())
                                                  : kNone;
    }
};

// It holds scratch space, so use one per thread.
class CandidatesBuilder {
  public:
    // An offering without seats is a candidate only for those who could add some.
    explicit CandidatesBuilder(const Problem& problem, bool with_seatless = false)
        : problem_(problem),
          with_seatless_(with_seatless),
          useful_(problem),
          learning_(problem),
          slot_(problem.objective_count, kNone) {}

    // A `blank` has no options, and takes no time to build.
    Candidates build(int student, bool blank = false);

  private:
    using Lists = std::vector<std::vector<int>>;

    // An objective that the student's requests name.
    struct Wanted {
        int objective, requests = 0;
        std::vector<int> teachers{};
        int target = kNone;
    };

    void add_options(int student, bool blank, Candidates& own);
    void add_shape(int shape, Candidates& own) const;
    void list_wanted(int student, const Candidates& own);
    void add_requests(int student, Candidates& own);
    void add_open_request(int request, Candidates& own);
    void finish_open_requests(Candidates& own) const;
    void add_cover(const Lists& teachers, Candidates& own) const;
    void add_needs(int student, Candidates& own);
    void note_purposes(Candidates& own) const;

    const Problem& problem_;
    bool with_seatless_;
    UsefulOfferings useful_;
    Learning learning_;
    std::vector<int> slot_;  // by objective; kNone between steps
    std::vector<Wanted> wanted_;
    std::vector<int> taught_;  // by option: how many of `wanted_`
};

}  // namespace courseswarm::curriculum
