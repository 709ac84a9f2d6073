// The changes that a Model takes. Applying one gives the edit that undoes it.
#pragma once

#include <memory>
#include <variant>

#include "curriculum/model/problem.hpp"

namespace courseswarm::curriculum {
namespace edits {

// It may break rules; the model then counts them.
struct SetSchedule {
    int student;
    std::vector<int> offerings;
};

struct SetPlan {
    Plan plan;
};

// Their limits, free time, requests, knowledge, pins and all. They keep their schedule.
struct SetStudent {
    int student;
    StudentRecord record;
};

// They come last, and take nothing.
struct AddStudent {
    StudentRecord record;
};

// In every period in which the course runs.
struct SetCapacity {
    int course, seats;
};

struct SetPoolSeats {
    int pool, seats;
};

struct SetReserved {
    int course;
    std::vector<Reservation> reserved;
};

// Another row of the table of courses, which teaches and requires what the course `like` does, and
// has its part, link, parent and groups. None of its seats is pooled or reserved. It comes last,
// and so do its offerings.
struct AddSection {
    struct InPeriod {
        int period, minutes;
        std::vector<Span> meetings;
    };

    int like;  // an offering of that course
    int capacity, minimum;
    std::vector<InPeriod> periods;
};

// These two only undo.
struct RemoveLastStudent {};
struct RestoreCatalogue {
    std::shared_ptr<Catalogue> catalogue;
};

}  // namespace edits

// For adding many sections at once, outside a model. Call Catalogue::index after the last.
void append_section(Catalogue& catalogue, const edits::AddSection& section);

using Edit = std::variant<edits::SetSchedule, edits::SetPlan, edits::SetStudent, edits::AddStudent,
                          edits::SetCapacity, edits::SetPoolSeats, edits::SetReserved,
                          edits::AddSection, edits::RemoveLastStudent, edits::RestoreCatalogue>;

}  // namespace courseswarm::curriculum
