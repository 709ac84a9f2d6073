#include "curriculum/pricing/candidates.hpp"

#include <bit>
#include <iterator>

namespace courseswarm::curriculum {
namespace {

using Lists = std::vector<std::vector<int>>;

}  // namespace

Candidates CandidatesBuilder::build(int student, Arena& arena, bool blank) {
    arena_ = &arena;
    Candidates own;
    add_options(student, blank, own);
    list_wanted(student, own);
    add_requests(student, own);
    add_needs(student, own);
    note_purposes(own);
    own.network = Network::of(problem_, own);
    own.ceiling = own.within_reach;
    return own;
}

void CandidatesBuilder::add_options(int student, bool blank, Candidates& own) {
    auto& useful = useful_.find(student, [&](int offering) {
        return !blank && (with_seatless_ || problem_.offerings[offering].capacity > 0) &&
               could_take(problem_, student, offering);
    });
    learning_.keep_reachable(student, useful);
    const auto is_section = [&](int o) { return problem_.offerings[o].is_section(); };
    offerings_.clear();
    std::ranges::remove_copy_if(useful, std::back_inserter(offerings_), is_section);
    own.whole = static_cast<int>(offerings_.size());
    std::ranges::copy_if(useful, std::back_inserter(offerings_), is_section);
    own.offerings = arena_->keep(offerings_);
    shapes_.clear();
    sections_.clear();
    std::vector<int> families;
    for (int section : own.offerings.subspan(own.whole)) {
        const int family = problem_.offerings[section].family;
        if (contains(families, family)) continue;
        families.push_back(family);
        for (int shape : problem_.shapes_of(family)) add_shape(shape, own);
    }
    own.shapes = arena_->keep(shapes_);
    own.sections = arena_->keep(sections_);
}

// Parts with few sections come first, as they leave the least choice to the others.
void CandidatesBuilder::add_shape(int shape, const Candidates& own) {
    Lists parts;
    Load least_load{};
    for (int part : problem_.shape_parts[shape]) {
        auto& positions = parts.emplace_back();
        Load least;
        least.fill(kNoLimit);
        for (int section : problem_.part_sections[part]) {
            const int position = own.position_of(problem_, section);
            if (position == kNone) continue;
            positions.push_back(position);
            const Load load = load_of(problem_.offerings[section]);
            for (int i = 0; i < kLoadCount; ++i) least[i] = std::min(least[i], load[i]);
        }
        if (positions.empty()) return;
        for (int i = 0; i < kLoadCount; ++i) {
            least_load[i] = kLoadRules[i].adds_sections ? least_load[i] + least[i]
                                                        : std::max(least_load[i], least[i]);
        }
    }
    std::ranges::stable_sort(parts, {}, &std::vector<int>::size);
    const int first = sections_.size();
    for (const auto& positions : parts) sections_.push_back(positions);
    shapes_.push_back({first, sections_.size(), least_load});
}

// Leaves each wanted objective's place in `slot_`.
void CandidatesBuilder::list_wanted(int student, const Candidates& own) {
    wanted_.clear();
    for (int request : problem_.requests[student]) {
        for (const auto& [objective, rank] : problem_.request_alternatives[request]) {
            if (slot_[objective] == kNone) {
                slot_[objective] = static_cast<int>(wanted_.size());
                wanted_.push_back({objective});
            }
            ++wanted_[slot_[objective]].requests;
        }
    }
    wanted_teaching_.group(static_cast<int>(wanted_.size()), [&](auto add) {
        for (int option = 0; option < own.option_count(); ++option) {
            for (int objective : problem_.teaches(own.offering_of(option))) {
                if (slot_[objective] != kNone && !learning_.knew(objective))
                    add(slot_[objective], option);
            }
        }
    });
    taught_.assign(own.option_count(), 0);
    for (int option : wanted_teaching_.items()) ++taught_[option];
}

// The cover table is the quicker bound, and the tighter for goals that are taught together. But
// it knows no choice, no clash among sections and no cost below zero.
void CandidatesBuilder::add_requests(int student, Candidates& own) {
    const auto requests = problem_.requests[student];
    const auto is_plain = [&](int request) {
        const auto listed = problem_.request_alternatives[request];
        return listed.size() == 1 && wanted_[slot_[listed[0].objective]].requests == 1;
    };
    const bool table_suits_all =
        own.shapes.empty() && !problem_.bans_fillers() && std::ranges::all_of(requests, is_plain);
    const auto teaches_more = [&](int option) { return taught_[option] > 1; };
    goals_.clear();
    requests_.clear();
    alternatives_.clear();
    target_teaching_.clear();
    for (int request : requests) {
        const int first = slot_[problem_.request_alternatives[request][0].objective];
        if (!is_plain(request)) {
            add_open_request(request, own);
        } else if (learning_.knew(wanted_[first].objective)) {
            ++own.known;
        } else if (wanted_teaching_[first].empty()) {
            continue;
        } else if (table_suits_all || std::ranges::any_of(wanted_teaching_[first], teaches_more)) {
            goals_.push_back({first});
        } else {
            add_open_request(request, own);
        }
    }
    for (const Wanted& one : wanted_) slot_[one.objective] = kNone;
    own.within_reach += own.known + static_cast<int>(goals_.size());
    add_cover(own);
    if (!requests_.empty()) finish_open_requests(own);
}

void CandidatesBuilder::add_open_request(int request, Candidates& own) {
    const int first = static_cast<int>(alternatives_.size());
    for (const auto& [objective, rank] : problem_.request_alternatives[request]) {
        Wanted& wanted = wanted_[slot_[objective]];
        const auto teaching = wanted_teaching_[slot_[objective]];
        const bool known = learning_.knew(objective);
        if (!known && teaching.empty()) continue;
        own.entangled |= known || wanted.requests > 1;
        if (wanted.target == kNone) {
            wanted.target = target_teaching_.size();
            target_teaching_.push_back(teaching);
        }
        alternatives_.push_back({wanted.target, rank});
    }
    const int end = static_cast<int>(alternatives_.size());
    const int need = std::min(problem_.request_needs[request], end - first);
    if (need > 0) requests_.push_back({need, first, end});
    own.within_reach += need;
}

void CandidatesBuilder::finish_open_requests(Candidates& own) {
    own.alternatives = arena_->keep(alternatives_);
    own.target_teaching = arena_->keep(target_teaching_);
    own.targets = arena_->keep(transposed(target_teaching_, own.option_count()));
    std::vector<double> shares(taught_.size());
    std::ranges::transform(taught_, shares.begin(), [](int n) { return 1.0 / std::max(1, n); });
    own.shares = arena_->keep(shares);
    const auto ways_to_take = [&](int option) {
        if (option < own.whole) return 1.0;
        double ways = 1;
        for (int part = own.shape(option).first_part; part < own.shape(option).end_part; ++part) {
            ways *= static_cast<double>(own.sections[part].size());
        }
        return ways;
    };
    std::ranges::stable_sort(requests_, {}, [&](const OpenRequest& request) {
        double ways = 0;
        for (int a = request.first; a < request.end; ++a) {
            for (int option : own.target_teaching[own.alternatives[a].target]) {
                ways += ways_to_take(option);
            }
        }
        return ways;
    });
    own.requests = arena_->keep(requests_);
}

// Joins the goals that are taught together while they fit in a block, and sorts them by block.
// Goals that few options teach come first, because branching on them early keeps the tree narrow.
void CandidatesBuilder::order_goals(int options) {
    const auto narrowness = [&](const Goal& goal) {
        return std::pair(wanted_teaching_[goal.wanted].size(), goal.wanted);
    };
    std::ranges::sort(goals_, {}, narrowness);
    const int count = static_cast<int>(goals_.size());
    const auto find = [&](int goal) {
        while (goals_[goal].leader != goal) goal = goals_[goal].leader;
        return goal;
    };
    by_option_.assign(options, kNone);  // the first goal that it teaches
    for (int goal = 0; goal < count; ++goal) {
        goals_[goal].leader = goal;
        for (int option : wanted_teaching_[goals_[goal].wanted]) {
            if (by_option_[option] == kNone) by_option_[option] = goal;
            const int a = find(by_option_[option]), b = find(goal);
            if (a == b || goals_[a].size + goals_[b].size > kBlockBits) continue;
            goals_[std::max(a, b)].leader = std::min(a, b);
            goals_[std::min(a, b)].size = goals_[a].size + goals_[b].size;
        }
    }
    for (int goal = 0; goal < count; ++goal) goals_[goal].leader = find(goal);
    std::ranges::sort(goals_, {},
                      [&](const Goal& g) { return std::pair(g.leader, narrowness(g)); });
}

void CandidatesBuilder::add_cover(Candidates& own) {
    const int options = own.option_count();
    order_goals(options);
    teaching_.clear();
    blocks_.clear();
    masks_.clear();
    loose_covers_.clear();
    by_option_.assign(options, 0);  // its mask in the block at hand
    while (teaching_.size() < std::ssize(goals_)) {
        const auto number = static_cast<std::uint16_t>(blocks_.size());
        GoalBlock block{teaching_.size(), goals_[teaching_.size()].size,
                        static_cast<int>(masks_.size()), 0, own.table_size};
        for (int bit = 0; bit < block.width; ++bit) {
            const auto teaching = wanted_teaching_[goals_[block.first_goal + bit].wanted];
            teaching_.push_back(teaching);
            for (int option : teaching) by_option_[option] |= 1 << bit;
        }
        for (int option = 0; option < options; ++option) {
            const auto mask = static_cast<std::uint8_t>(std::exchange(by_option_[option], 0));
            if (mask == 0) continue;
            const auto first = masks_.begin() + block.first_mask;
            const auto slot =
                static_cast<std::uint8_t>(std::find(first, masks_.end(), mask) - first);
            if (first + slot == masks_.end()) masks_.push_back(mask);
            const auto goals = static_cast<unsigned>(std::popcount(mask));
            loose_covers_.push_back(
                {option, {number, mask, slot, goals, static_cast<unsigned>(taught_[option])}});
        }
        block.end_mask = static_cast<int>(masks_.size());
        own.table_size += 1 << block.width;
        blocks_.push_back(block);
    }
    covers_.group(options, [&](auto add) {
        for (const auto& [option, cover] : loose_covers_) add(option, cover);
    });
    own.covers = arena_->keep(covers_);
    own.teaching = arena_->keep(teaching_);
    own.blocks = arena_->keep(blocks_);
    own.masks = arena_->keep(masks_);
}

void CandidatesBuilder::add_needs(int student, Candidates& own) {
    const auto has_needs = [&](int o) {
        return !problem_.needs(o).empty() || !problem_.corequisites(o).empty();
    };
    if (problem_.pins[student].empty() && std::ranges::none_of(own.offerings, has_needs)) return;
    Lists suppliers;
    std::vector<Pin> pins;
    for (const Pin& pin : problem_.pins[student]) {
        if (!pin.must) continue;
        pins.push_back(pin);
        const auto is_named = [&](int p) {
            return pin.names(problem_.offerings[own.offerings[p]]);
        };
        auto& named = suppliers.emplace_back();
        for (int option = 0; option < own.option_count(); ++option) {
            bool holds = option < own.whole && is_named(option);
            if (option >= own.whole) {
                const Shape& shape = own.shape(option);
                for (int part = shape.first_part; part < shape.end_part; ++part) {
                    holds |= std::ranges::any_of(own.sections[part], is_named);
                }
            }
            if (holds) named.push_back(option);
        }
    }
    std::vector<int> lacking;
    std::vector<Need> row;
    const auto note = [&](std::span<const int> objectives, bool concurrent) {
        for (int base : objectives) {
            if (learning_.knew(base)) continue;
            if (slot_[base] == kNone) {
                slot_[base] = static_cast<int>(suppliers.size());
                suppliers.emplace_back();
                lacking.push_back(base);
            }
            row.push_back({slot_[base], concurrent});
        }
    };
    Ragged<Need> needs;
    needs.reserve(static_cast<int>(own.offerings.size()), 0);
    for (int offering : own.offerings) {
        row.clear();
        note(problem_.needs(offering), false);
        note(problem_.corequisites(offering), true);
        needs.push_back(row);
    }
    if (suppliers.empty()) return;
    for (int option = 0; option < own.option_count(); ++option) {
        for (int objective : problem_.teaches(own.offering_of(option))) {
            if (slot_[objective] != kNone) suppliers[slot_[objective]].push_back(option);
        }
    }
    for (int base : lacking) slot_[base] = kNone;
    own.pins = arena_->keep(pins);
    own.needs = arena_->keep(needs);
    own.suppliers = arena_->keep(Ragged<int>::of(suppliers));
}

void CandidatesBuilder::note_purposes(Candidates& own) const {
    if (own.requests.empty() && !problem_.bans_fillers()) return;
    own.entangled |= own.suppliers.size() > 0 ||
                     std::ranges::any_of(taught_, [](int taught) { return taught > 1; });
    if (own.requests.empty() || !problem_.bans_fillers()) return;
    std::vector<char> single_purpose;
    for (int option = 0; option < own.option_count(); ++option) {
        single_purpose.push_back(taught_[option] == 1 && own.targets[option].size() == 1);
    }
    for (int option : own.suppliers.items()) single_purpose[option] = false;
    own.single_purpose = arena_->keep(single_purpose);
}

}  // namespace courseswarm::curriculum
