// Private to uriel: not installed.
#pragma once

#include "logic/sets/dialect.hpp"
#include "obligations/canonical/problem.hpp"
#include "obligations/dispatch/session.hpp"
#include "obligations/kernel/countermodel.hpp"
#include "obligations/verdicts/finding.hpp"

namespace uriel::obligations {

enum class Depth : std::uint8_t {
    Glance, ///< for claims that are expected to be false, and are not worth much time
    First,  ///< the first stage of the full schedule, which proves most of what is true
    Full,
    Advice, ///< no verdict, but notes on a claim that is unproved
};

struct Request {
    kernel::Sequent sequent;
    /// What the sequent was made from. Null for one of B's, which is in the user's own names.
    const Problem* problem = nullptr;
    Depth depth = Depth::Full;
    bool seeks_counterexample = true;
    /// A counterexample that is likely to serve.
    const Finding* hint = nullptr;
    /// For advice, whose problem is in the user's own names: those of its statements.
    std::vector<std::string> statement_names;
    /// Of the text in the finding about a sequent of B.
    logic::sets::Dialect dialect = logic::sets::Dialect::B;

    /// A digest of the claim, whatever has become of its lemmas and definitions.
    [[nodiscard]] std::string identity() const;
};

struct Decision {
    std::optional<kernel::Theorem> theorem;
    std::optional<kernel::Countermodel> countermodel;
    /// What to tell the user. Its outcome counts for nothing.
    Finding details;
};

/// Comes by a theorem or a countermodel: by search, or from a certificate. It is not trusted. Any
/// thread may call it.
class Decider {
public:
    virtual ~Decider() = default;
    virtual Decision decide(const Request& request, Session& session) = 0;
};

/// `Proved` needs a theorem, and `Refuted` a countermodel, of the request's own sequent.
Finding finding_of(const Request& request, const Decision& decision, const Session& session);

/// A counterexample to a problem, back as values for the names of one premise of its split.
Counterexample counterexample_in(const Finding& finding, const Problem& problem,
                                 const Terms& opened);

} // namespace uriel::obligations
