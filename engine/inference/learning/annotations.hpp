// Private to uriel: not installed.
#pragma once

#include "engine/inference/learning/samples.hpp"

namespace uriel::engine::inference {

struct Annotations {
    /// All the conjuncts or none; and if all, those variants that were found.
    Solution solution;
    /// What was tried for the rest, as sentences.
    std::vector<std::string> notes;
};

/// Fills the clauses' holes, which are conjuncts and variants.
Annotations infer_annotations(const Clauses& clauses, const Holes& holes, const Observations& seen,
                              Budget& budget);

} // namespace uriel::engine::inference
