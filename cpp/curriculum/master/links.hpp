// A minimum size is not convex. The relaxation lets an offering be open to a degree y, holding from
// y times its minimum to y times its capacity. On its own that says nothing, so there is also a
// row for each student who could take it: no more than y of them does. These are the strong
// linking rows of facility location, and they leave few offerings half open.
#pragma once

#include <functional>
#include <vector>

#include "curriculum/model/seats.hpp"

namespace courseswarm::curriculum {

class Links {
  public:
    // An offering with a minimum, and its range of linking rows.
    struct Range {
        int offering, first, end;
    };

    Links() = default;
    Links(const Problem& problem, const std::function<std::span<const int>(int)>& candidates_of);

    int row(int student, int offering) const {
        if (of_student_.items().empty()) return kNone;
        const auto own = of_student_[student];
        const auto found = std::ranges::lower_bound(own, offering, {}, &Link::offering);
        return found != own.end() && found->offering == offering ? found->row : kNone;
    }

    std::span<const Range> ranges() const { return ranges_; }
    int end_row() const { return end_row_; }  // they follow the rows of seats

  private:
    struct Link {
        int offering, row;
    };

    std::vector<Range> ranges_;
    Ragged<Link> of_student_;
    int end_row_ = 0;
};

}  // namespace courseswarm::curriculum
