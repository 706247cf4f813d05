#include "engine/smtlib/tables.hpp"

#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <map>
#include <ranges>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::smtlib {

using logic::Function;
using logic::Op;
using logic::Term;
using logic::Terms;

class Tabulator {
public:
    /// Thrown at an array that is no constant, store or choice, such as one within a datatype.
    struct CannotFollow {};

    explicit Tabulator(const Signature& signature) : signature_(&signature) {}

    std::optional<Tables> tabulate(Term claim) {
        result_.claim_.formula = first_order(opened(claim));
        for (Unknown& unknown : unknowns_) {
            fill_in(unknown);
        }
        return unknowns_.empty() ? std::nullopt : std::optional(std::move(result_));
    }

private:
    struct Unknown {
        Function* function;
        std::unordered_set<Term> calls;
    };

    /// The arrays that the claim is about become free names.
    Term opened(Term claim) {
        if (claim.is(Op::Implies)) {
            return logic::implies(claim[0], opened(claim[1]));
        }
        if (!claim.is(Op::Forall)) {
            return claim;
        }
        const logic::OpenedBinder parts = logic::open(claim);
        Terms kept = parts.variables;
        std::erase_if(kept, [this](Term name) { return is_array(name); });
        return logic::bind(Op::Forall, kept, parts.range, opened(parts.body));
    }

    [[nodiscard]] bool is_array(Term term) const {
        return signature_->readers.contains(term.type());
    }
    [[nodiscard]] Role role_of(Term term) const {
        return term.is(Op::Apply) ? signature_->functions.at(&term.function()).role : Role::Own;
    }

    Term first_order(Term term) {
        if (const auto known = done_.find(term); known != done_.end()) {
            return known->second;
        }
        const Term result = element(term, {});
        return done_.emplace(term, result).first->second;
    }

    /// The term read at the indices, one after the other, which leaves no array.
    Term element(Term term, const Terms& indices) {
        constexpr std::size_t most_steps = 200'000;
        if (++steps_ > most_steps ||
            (indices.empty() && signature_->is_higher_order(term.type()))) {
            throw CannotFollow{};
        }
        if (term.is(Op::Apply)) {
            return element_of_call(term, indices);
        }
        if (term.is(Op::Ite)) {
            return logic::ite(first_order(term[0]),
                              indices.empty() ? first_order(term[1]) : element(term[1], indices),
                              indices.empty() ? first_order(term[2]) : element(term[2], indices));
        }
        if (!indices.empty()) {
            return term.is_name() ? unknown_at(term, indices, term.type()) : throw CannotFollow{};
        }
        if (term.is(logic::Family::Equality) && is_array(term[0])) {
            return term.is(Op::Eq) ? same(term[0], term[1])
                                   : logic::negation(same(term[0], term[1]));
        }
        if (term.is_binder()) {
            const logic::OpenedBinder parts = logic::open(term);
            std::ranges::for_each(parts.variables, [this](Term name) { first_order(name); });
            return logic::bind(term.op(), parts.variables, first_order(parts.range),
                               first_order(parts.body));
        }
        return logic::map_children(term, [this](Term child) { return first_order(child); });
    }

    Terms first_order(std::span<const Term> terms, const Terms& then) {
        Terms results;
        for (const Term term : terms) {
            results.push_back(first_order(term));
        }
        results.append_range(then);
        return results;
    }

    Term element_of_call(Term call, const Terms& indices) {
        const Function& function = call.function();
        const auto after = [&](std::ptrdiff_t count) {
            return Terms(indices.begin() + count, indices.end());
        };
        switch (role_of(call)) {
        case Role::Read: return element(call[0], first_order(call.children().subspan(1), indices));
        case Role::Store:
            return logic::ite(logic::equal(indices[0], first_order(call[1])),
                              element(call[2], after(1)), element(call[0], indices));
        case Role::Constant: return element(call[0], after(1));
        case Role::Closure: throw CannotFollow{};
        case Role::Own: break;
        }
        if (!function.has_body) {
            return unknown_at(logic::apply(function, function.parameter_names()),
                              first_order(call.children(), indices), call.type());
        }
        if (!function.is_recursive()) {
            return element(function.at(function.body, call.children()), indices);
        }
        if (!indices.empty()) {
            throw CannotFollow{};
        }
        const Terms arguments = first_order(call.children(), {});
        if (!copies_.contains(&function)) {
            Function& copy =
                define(function.name, function.parameter_names(), function.result.type());
            copies_[&function] = &copy;
            copy.group =
                function.group.empty() ? function.group : std::vector<const Function*>{&copy};
            copy.measure = function.measure;
            copy.body = first_order(function.body);
        }
        return logic::apply(*copies_.at(&function), arguments);
    }

    Term same(Term left, Term right) {
        Terms indices;
        for (logic::Type type = left.type(); signature_->readers.contains(type);) {
            const Function* reader = signature_->reader_of(type);
            if (reader == nullptr) {
                throw CannotFollow{};
            }
            for (const logic::Declaration& index : reader->parameters | std::views::drop(1)) {
                indices.push_back(first_order(logic::fresh_variable("i", index.name.type())));
            }
            type = reader->result.type();
        }
        return logic::forall(indices,
                             logic::equal(element(left, indices), element(right, indices)));
    }

    Function& define(const std::string& name, const Terms& parameters, logic::Type result) {
        std::vector<logic::Declaration> declarations;
        for (const Term parameter : parameters) {
            declarations.push_back({parameter, logic::Domain(parameter.type())});
        }
        Function& function =
            Function::declare(name, std::move(declarations), logic::Domain(result));
        result_.claim_.facts.push_back(std::make_shared<const obligations::Fact>(
            obligations::Fact{obligations::FactKind::Definition, name, {}, &function}));
        return function;
    }

    Term unknown_at(Term key, const Terms& arguments, logic::Type result) {
        const auto [place, is_new] = places_.try_emplace(key, unknowns_.size());
        if (is_new) {
            while (const Function* reader = signature_->reader_of(result)) {
                result = reader->result.type();
            }
            if (signature_->is_higher_order(result)) {
                throw CannotFollow{};
            }
            Terms parameters;
            for (const Term argument : arguments) {
                parameters.push_back(
                    logic::variable(fmt::format("x{}", parameters.size()), argument.type()));
            }
            unknowns_.push_back(
                {&define(key.is_name() ? key.name() : key.function().name, parameters, result)});
        }
        Unknown& unknown = unknowns_[place->second];
        const Term call = logic::apply(*unknown.function, arguments);
        unknown.calls.insert(call);
        return call;
    }

    /// A row for each call is enough where there is no quantifier. No script can spell these names.
    void fill_in(Unknown& unknown) {
        constexpr std::size_t most_rows = 24;
        Function& function = *unknown.function;
        Tables::Table table{function.name};
        const auto entry = [&](logic::Type type) {
            return logic::constant(fmt::format("\\entry {}", entries_++), type);
        };
        const Term otherwise = entry(function.result.type());
        function.body = otherwise;
        while (table.rows.size() < std::min(unknown.calls.size(), most_rows)) {
            Terms row;
            Term fits = logic::boolean(true);
            for (const Term parameter : function.parameter_names()) {
                row.push_back(entry(parameter.type()));
                fits = logic::both(fits, logic::equal(parameter, row.back()));
            }
            row.push_back(entry(function.result.type()));
            function.body = logic::ite(fits, row.back(), function.body);
            table.rows.insert(table.rows.begin(), std::move(row));
        }
        table.rows.push_back({otherwise});
        result_.tables_.push_back(std::move(table));
    }

    const Signature* signature_;
    Tables result_;
    std::unordered_map<Term, Term> done_;
    std::map<const Function*, Function*> copies_;
    std::unordered_map<Term, std::size_t> places_;
    std::deque<Unknown> unknowns_;
    std::size_t entries_ = 0;
    std::size_t steps_ = 0;
};

std::optional<Tables> Tables::of(Term claim, const Signature& signature) {
    try {
        return Tabulator(signature).tabulate(claim);
    } catch (const Tabulator::CannotFollow&) {
        return std::nullopt;
    } catch (const logic::LimitExceeded&) {
        return std::nullopt;
    }
}

obligations::Verdict Tables::explained(obligations::Verdict refutation) const {
    const auto take = [&](Term entry) {
        const auto found = refutation.values.extract(entry.name());
        std::erase_if(refutation.counterexample, [&](const obligations::NamedValue& each) {
            return each.name == entry.name();
        });
        return found ? found.mapped().to_string() : "_";
    };
    for (const Table& table : tables_) {
        const std::string otherwise = take(table.rows.back()[0]);
        std::vector<std::string> keys;
        std::string text;
        for (const Terms& row : std::span(table.rows).first(table.rows.size() - 1)) {
            std::vector<std::string> parts;
            std::ranges::transform(row, std::back_inserter(parts), take);
            const std::string key =
                fmt::format("{}", fmt::join(parts.begin(), parts.end() - 1, " "));
            if (!std::ranges::contains(keys, key) && parts.back() != otherwise) {
                text += fmt::format("{} -> {}, ", key, parts.back());
            }
            keys.push_back(key);
        }
        refutation.counterexample.push_back(
            {table.name, fmt::format("{{{}else {}}}", text, otherwise)});
    }
    refutation.conjunct.clear();
    return refutation;
}

} // namespace uriel::engine::smtlib
