#pragma once

#include "obligations/normal/sequent.hpp"
#include "obligations/strategy/saturator.hpp"
#include "obligations/theories/instances.hpp"

namespace uriel::obligations {

/// Deprecated: a `Saturator` drives a `kernel::Branch`.
class Saturation {
public:
    Saturation(Sequent& sequent, const Terms& statements, Subject folds = Subject::NestedFold);

    bool advance() { return saturator_.advance(); }
    [[nodiscard]] int round() const { return saturator_.round(); }
    [[nodiscard]] std::size_t size() const { return branch_.size(); }
    [[nodiscard]] bool has(Subject subject) const { return saturator_.has(subject); }
    [[nodiscard]] bool is_linear() const { return saturator_.is_linear(); }
    [[nodiscard]] Terms reads() const { return saturator_.reads(); }
    smt::Query query(Arithmetic arithmetic, Quantifiers quantifiers) {
        return saturator_.leaf(arithmetic, quantifiers).query();
    }
    Term lifted(Term term, Arithmetic arithmetic) { return branch_.lifted(term, arithmetic); }

private:
    kernel::Branch branch_;
    Saturator saturator_;
};

} // namespace uriel::obligations
