#include "engine/semantics/denotation/choices.hpp"

#include "logic/limits.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace uriel::engine::denotation {
namespace {

bool is_within(const States& part, const States& whole) {
    return std::includes(whole.begin(), whole.end(), part.begin(), part.end());
}

States united(const States& a, const States& b) {
    States all;
    all.reserve(a.size() + b.size());
    std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(all));
    return all;
}

} // namespace

Choices Choices::any_of(States states) {
    if (states.size() > 1) {
        std::sort(states.begin(), states.end());
        states.erase(std::unique(states.begin(), states.end()), states.end());
    }
    Choices choices;
    choices.sets_.push_back(std::move(states));
    return choices;
}

void Choices::add(States set) {
    if (std::any_of(sets_.begin(), sets_.end(),
                    [&](const States& known) { return is_within(known, set); })) {
        return;
    }
    std::erase_if(sets_, [&](const States& known) { return is_within(set, known); });
    const auto place = std::lower_bound(sets_.begin(), sets_.end(), set);
    sets_.insert(place, std::move(set));
    constexpr std::size_t most_sets = 256;
    if (sets_.size() > most_sets) {
        throw logic::LimitExceeded("the logical constants leave too many choices");
    }
}

void Choices::offer(const Choices& other) {
    if (aborts()) {
        sets_ = other.sets_;
        return;
    }
    for (const States& set : other.sets_) {
        add(set);
    }
}

void Choices::risk(const Choices& other) {
    if (sets_.size() == 1 && other.sets_.size() == 1) {
        sets_[0] = sets_[0].empty() ? other.sets_[0] : united(sets_[0], other.sets_[0]);
        return;
    }
    for (const States& own : std::exchange(sets_, {})) {
        for (const States& set : other.sets_) {
            add(united(own, set));
        }
    }
}

bool Choices::is_refined_by(const Choices& other) const {
    return std::all_of(sets_.begin(), sets_.end(), [&](const States& wanted) {
        return std::any_of(other.sets_.begin(), other.sets_.end(),
                           [&](const States& given) { return is_within(given, wanted); });
    });
}

} // namespace uriel::engine::denotation
