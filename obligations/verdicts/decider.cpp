#include "obligations/verdicts/decider.hpp"

#include "logic/text/printer.hpp"
#include "logic/values/function_table.hpp"
#include "obligations/cache/digest.hpp"
#include "obligations/canonical/renamer.hpp"
#include "obligations/canonical/vocabulary.hpp"
#include "obligations/kernel/rules.hpp"

#include <algorithm>

namespace uriel::obligations {
namespace {

/// Calls `visit` with each name that may have a value, and what a finding calls it.
template <typename Visit>
void for_each_name(const Problem& problem, const Terms& opened, Visit visit) {
    for (const Term name : problem.names) {
        visit(name, name.name());
    }
    for (const logic::Function* function : problem.functions) {
        if (const std::optional<Term> table = logic::table_of(*function)) {
            visit(*table, table->name());
        }
    }
    for (std::size_t position = 0; position < opened.size(); ++position) {
        visit(opened[position], opened_name(position));
    }
}

/// `the root of x ^ 2 - 3 between 1.732050807 and 1.732050808`
std::string to_string(const Root& root) {
    const Term unknown = logic::variable("x", Type::real());
    std::optional<Term> polynomial;
    for (std::int64_t degree = std::ssize(root.coefficients);
         const Number& factor : root.coefficients) {
        --degree;
        const Term size = logic::numeral(polynomial ? factor.abs() : factor);
        const Term raised = degree == 1 ? unknown : power(unknown, logic::numeral(degree));
        const Term multiple = size == one() ? raised : size * raised;
        const Term summand = degree == 0 ? size : multiple;
        if (!factor.is_zero()) {
            polynomial =
                polynomial ? make(factor > 0 ? Op::Add : Op::Sub, {*polynomial, summand}) : summand;
        }
    }
    return "the root of " + logic::to_string(polynomial.value_or(zero())) + " between " +
           root.low.to_string() + " and " + root.high.to_string();
}

void add_values(const kernel::Countermodel& countermodel, const Problem& problem,
                Finding& finding) {
    const Counterexample& found = countermodel.values();
    const kernel::Inference split = kernel::Rules::split(countermodel.sequent());
    for_each_name(problem, split.names(countermodel.part()),
                  [&](Term name, const std::string& called) {
                      if (const auto value = found.values.find(name); value != found.values.end()) {
                          finding.values.push_back({called, value->second.to_string()});
                          finding.exact.emplace(called, value->second);
                      }
                      if (const auto root = std::ranges::find(found.roots, name, &Root::name);
                          root != found.roots.end()) {
                          finding.values.push_back({called, to_string(*root)});
                      }
                  });
    Vocabulary vocabulary;
    vocabulary.add(problem.formula);
    std::ranges::for_each(problem.context, [&](Term formula) { vocabulary.add(formula); });
    std::ranges::for_each(problem.statements,
                          [&](const auto& statement) { vocabulary.add(statement.formula); });
    for (const Type type : vocabulary.types) {
        finding.carriers.emplace(
            type.name(), found.carriers.contains(type) ? found.carriers.at(type) : found.universe);
    }
    if (found.unspecified) {
        finding.unspecified = {found.unspecified->first,
                               static_cast<int>(found.unspecified->second.op())};
    }
}

} // namespace

std::string Request::identity() const {
    if (problem != nullptr) {
        return digest("problem\n" + problem->identity());
    }
    Terms own = sequent.local;
    own.push_back(sequent.goal);
    return digest("sequent\n" + (sequent.shared ? sequent.shared->digest() : "") + "\n" +
                  serialise(own));
}

Finding finding_of(const Request& request, const Decision& decision, const Session& session) {
    Finding finding = decision.details;
    finding.outcome = Outcome::Unproved;
    if (decision.theorem && decision.theorem->sequent() == request.sequent) {
        finding.outcome = Outcome::Proved;
        finding.by = decision.theorem->by();
        finding.statements = decision.theorem->statements();
        finding.oracles = decision.theorem->oracles();
    } else if (decision.countermodel && decision.countermodel->sequent() == request.sequent) {
        finding.outcome = Outcome::Refuted;
        finding.by = finding.by.empty() ? decision.countermodel->by() : finding.by;
        finding.piece = decision.countermodel->part();
        if (request.problem != nullptr) {
            add_values(*decision.countermodel, *request.problem, finding);
        }
    } else {
        finding.seconds_allowed = session.seconds();
        finding.out_of_time = session.was_late();
        finding.had_fault = session.had_fault();
    }
    return finding;
}

Counterexample counterexample_in(const Finding& finding, const Problem& problem,
                                 const Terms& opened) {
    Counterexample values;
    for_each_name(problem, opened, [&](Term name, const std::string& called) {
        if (const auto value = finding.exact.find(called); value != finding.exact.end()) {
            values.values.emplace(name, value->second);
        }
    });
    for (const auto& [type, size] : finding.carriers) {
        if (type != "STRING") {
            values.carriers.emplace(Type::declared(type), size);
        }
    }
    if (finding.unspecified) {
        values.unspecified = {finding.unspecified->first, Term()};
    }
    return values;
}

} // namespace uriel::obligations
