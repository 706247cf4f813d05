// Private to uriel: not installed.
#pragma once

#include "obligations/canonical/slice.hpp"
#include "obligations/once.hpp"

namespace uriel::obligations {

/// An obligation with no context, and with only the definitions that matter among its facts; and
/// the context, lemmas and axioms that go with it.
struct Sliced {
    Obligation obligation;
    Slice slice;
};

/// Finds what a formula reaches, in time that does not grow with what it does not. Each `Preamble`
/// is indexed once. Any thread may call it.
class Slicer {
public:
    /// The slice's `other_context` and `other_axioms` are left empty.
    Sliced relevant(const Obligation& obligation, Lemmas lemmas);
    /// Null when it is not among the obligation's facts.
    FactPtr definition_of(const logic::Function& function, const Obligation& obligation);

private:
    struct Index;
    using IndexPtr = std::shared_ptr<const Index>;

    IndexPtr index_of(const std::shared_ptr<const Preamble>& preamble);

    Once<Preamble, IndexPtr> indexes_;
};

/// The whole context, every axiom and every definition.
Sliced unsliced(const Obligation& obligation);
/// What `whole` has and `part` has not.
Slice rest_of(const Slice& whole, const Slice& part);

} // namespace uriel::obligations
