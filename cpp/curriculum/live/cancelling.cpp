#include "curriculum/live/cancelling.hpp"

namespace courseswarm::curriculum {
namespace {

// By course: whether it is a section of some shape.
std::vector<bool> in_shapes(const Catalogue& catalogue) {
    std::vector<bool> found(catalogue.courses.size());
    for (int section : catalogue.part_sections.items()) {
        found[catalogue.offerings[section].course] = true;
    }
    return found;
}

}  // namespace

std::vector<int> with_dependants(Catalogue catalogue, int course) {
    const std::vector<bool> before = in_shapes(catalogue);
    std::vector<int> gone{course};
    for (std::size_t known = 0; known < gone.size();) {
        known = gone.size();
        std::erase_if(catalogue.offerings,
                      [&](const Offering& offering) { return contains(gone, offering.course); });
        catalogue.index();
        const std::vector<bool> after = in_shapes(catalogue);
        for (int other = 0; other < std::ssize(catalogue.courses); ++other) {
            const bool is_stranded =
                (before[other] && !after[other]) || contains(gone, catalogue.courses[other].parent);
            if (is_stranded && !contains(gone, other)) gone.push_back(other);
        }
    }
    return gone;
}

}  // namespace courseswarm::curriculum
