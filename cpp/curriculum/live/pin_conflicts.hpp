// Why a plan leaves a student without a course that is pinned for them.
#pragma once

#include "curriculum/live/model.hpp"

namespace courseswarm::curriculum {

// At most one of the lists has items. If none has, seats are short all the same.
struct PinConflict {
    // Pins that break the student's own rules together, but not once any of them is removed.
    std::vector<Pin> impossible;
    // Pins to courses that have a minimum size, and that the plan does not run.
    std::vector<Pin> below_minimum;
    // The students who fill the seats that this one could use.
    std::vector<int> rivals;
};

// The model is left as it was. Of several conflicts, it finds one among the student's later pins.
PinConflict find_pin_conflict(Model& model, int student);

}  // namespace courseswarm::curriculum
