// A change that advice may propose, and how a model takes it for the length of a trial.
#pragma once

#include <map>
#include <optional>

#include "curriculum/live/model.hpp"

namespace courseswarm::curriculum::advice {

// A copy of a course, or of one of its parts, in one period and with seats of its own.
struct Section {
    int like;  // an offering of that course
    int period, minutes, capacity, minimum;
    std::vector<Span> meetings;
    int time = kNone;           // its place among Host::meeting_times; kNone if it meets as `like`
    std::vector<int> barred{};  // students

    edits::AddSection as_edit() const {
        return {like, capacity, minimum, {{period, minutes, meetings}}};
    }

    // Whether they come to the same, however their times were found.
    bool operator==(const Section& other) const;
};

// No entry of a map is 0, so that changes which do the same are equal.
struct Change {
    std::map<int, int> course_seats{}, pool_seats{};  // added
    std::map<std::pair<int, int>, int> released{};    // reserved seats, by course and group
    std::optional<Section> section{};

    bool operator==(const Change&) const = default;
};

// The model has the change for as long as this lives.
class Applied {
  public:
    Applied(Model& model, const Change& change);
    Applied(const Applied&) = delete;
    Applied& operator=(const Applied&) = delete;
    ~Applied();

  private:
    explicit Applied(Model& model) : model_(model) {}
    void apply(Edit edit);

    Model& model_;
    int edits_ = 0;
};

}  // namespace courseswarm::curriculum::advice
