// Private to uriel: not installed.
#pragma once

#include "engine/smtlib/query.hpp"

namespace uriel::engine::smtlib {

/// A claim with a finite table, and a value for all else, in place of each array and of each
/// function that has no body. The entries are new constants, so the prover can look for them, and
/// its gate can confirm them. Such tables are functions, so what refutes this claim refutes the
/// original.
class Tables {
public:
    /// Nothing when the claim has no such array or function, or uses them in a way that tables
    /// cannot follow.
    static std::optional<Tables> of(logic::Term claim, const Signature& signature);

    [[nodiscard]] const obligations::Obligation& claim() const { return claim_; }
    /// With the entries of each table as one value.
    [[nodiscard]] obligations::Verdict explained(obligations::Verdict refutation) const;

private:
    friend class Tabulator;

    struct Table {
        std::string name;
        /// The keys and then the value; the last row has only a value.
        std::vector<logic::Terms> rows;
    };

    obligations::Obligation claim_;
    std::vector<Table> tables_;
};

} // namespace uriel::engine::smtlib
