// A minimum size is not convex. The relaxation lets an offering be open to a degree y, holding from
// y times its minimum to y times its capacity. On its own that says nothing, so there is also a
// linking row for each kind of student who could take it: no more than the share y of them does.
// These are the strong linking rows of facility location, and they leave few offerings half open.
//
// A row belongs to a kind, never to one student. A bound prices each kind once, so students who are
// alike must face the same prices.
#pragma once

#include <vector>

#include "curriculum/model/seats.hpp"
#include "curriculum/pricing/candidates.hpp"

namespace courseswarm::curriculum {

// Students who are alike in everything.
struct Kind {
    int first, count;
};

class LinkingRows {
  public:
    // An offering with a minimum, and its range of linking rows.
    struct Range {
        int offering, first, end;
    };

    LinkingRows() = default;
    LinkingRows(const ProblemData& problem, std::span<const Kind> kinds,
                std::span<const Candidates> candidates);

    int row(int kind, int offering) const {
        if (of_kind_.items().empty()) return kNone;
        const auto own = of_kind_[kind];
        const auto found = std::ranges::lower_bound(own, offering, {}, &Entry::offering);
        return found != own.end() && found->offering == offering ? found->row : kNone;
    }

    // The size of the row's kind, which is its limit when the offering is fully open.
    int students_in(int row) const { return owners_[row - first_row_].students; }
    int kind_of(int row) const { return owners_[row - first_row_].kind; }

    std::span<const Range> ranges() const { return ranges_; }
    int end_row() const { return end_row_; }  // they follow the rows of seats

  private:
    struct Entry {
        int offering, row;
    };

    struct Owner {
        int kind, students;
    };

    std::vector<Range> ranges_;
    Ragged<Entry> of_kind_;
    std::vector<Owner> owners_;  // by linking row
    int first_row_ = 0, end_row_ = 0;
};

}  // namespace courseswarm::curriculum
