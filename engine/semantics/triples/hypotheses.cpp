#include "engine/semantics/triples/hypotheses.hpp"

#include <algorithm>

namespace uriel::engine::semantics {

void Hypotheses::add(logic::Term formula) {
    last_ = std::make_shared<const Link>(Link{last_, formula, size() + 1});
}

void Hypotheses::keep_common(const Hypotheses& other) {
    const Link* theirs = other.last_.get();
    std::shared_ptr<const Link> mine = last_;
    while (mine && mine.get() != theirs) {
        if (theirs != nullptr && theirs->size > mine->size) {
            theirs = theirs->before.get();
            continue;
        }
        if (theirs == nullptr || theirs->size < mine->size || theirs->formula != mine->formula) {
            last_ = mine->before;
        }
        if (theirs != nullptr && theirs->size == mine->size) {
            theirs = theirs->before.get();
        }
        mine = mine->before;
    }
}

logic::Terms Hypotheses::from(std::size_t position) const {
    logic::Terms formulas;
    for (const Link* link = last_.get(); link != nullptr && link->size > position;
         link = link->before.get()) {
        formulas.push_back(link->formula);
    }
    std::reverse(formulas.begin(), formulas.end());
    return formulas;
}

} // namespace uriel::engine::semantics
