// Private to uriel: not installed.
#pragma once

#include "obligations/sets/sequent.hpp"

#include <optional>

namespace uriel::engine::b {

/// uriel reads `closure(r)` and `iterate(r, 0)` as holding the identity on the type of `r`. Some of
/// CLEARSY's translators take it on `dom(r)` only, so a proof that needs more must say so.
class NarrowIdentity {
public:
    static constexpr const char* notice =
        "the proof rests on reading `closure(r)` and `iterate(r, 0)` as holding the identity on "
        "the type of `r`; none was found for the identity on `dom(r)` only, which some "
        "translators take";

    /// For the sequents that share these hypotheses, which may be null.
    explicit NarrowIdentity(std::shared_ptr<const obligations::sets::SharedHypotheses> shared = {});

    /// The sequent in the other reading. Nothing when that is the same.
    [[nodiscard]] std::optional<obligations::sets::Sequent>
    reading_of(const obligations::sets::Sequent& sequent) const;

private:
    std::shared_ptr<const obligations::sets::SharedHypotheses> shared_;
};

} // namespace uriel::engine::b
