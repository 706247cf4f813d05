#include "engine/program/written_proof.hpp"

#include "engine/program/names.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/model/obligation.hpp"

#include <algorithm>
#include <utility>

namespace uriel::engine {
namespace {

using TermChange = std::function<logic::Term(logic::Term)>;

void change_hints(Hints& hints, const TermChange& change) {
    for (Hint& hint : hints) {
        hint.statement = change(hint.statement);
        hint.range = change(hint.range);
        std::ranges::transform(hint.arguments, hint.arguments.begin(), change);
    }
}

void change_lines(std::vector<ProofLine>& lines, const TermChange& change) {
    for (ProofLine& line : lines) {
        line.formula = change(line.formula);
        change_hints(line.hints, change);
        for (CalculationLink& link : line.links) {
            link.formula = change(link.formula);
            change_hints(link.hints, change);
        }
        change_lines(line.lines, change);
    }
}

void add_declared(const Hints& hints, logic::Terms& declared) {
    for (const Hint& hint : hints) {
        declared.append_range(hint.family);
    }
}

void add_declared(const std::vector<ProofLine>& lines, logic::Terms& declared) {
    for (const ProofLine& line : lines) {
        declared.append_range(line.variables);
        add_declared(line.hints, declared);
        for (const CalculationLink& link : line.links) {
            add_declared(link.hints, declared);
        }
        add_declared(line.lines, declared);
    }
}

} // namespace

logic::Term statement_of(const Hint& hint) {
    return hint.types.empty() ? hint.lemma->statement
                              : logic::substitute_types(hint.lemma->statement, hint.types);
}

WrittenProof with_terms(WrittenProof proof, const TermChange& change) {
    change_hints(proof.hints, change);
    change_lines(proof.lines, change);
    return proof;
}

logic::Terms free_names(const WrittenProof& proof) {
    logic::Terms terms;
    with_terms(proof, [&](logic::Term term) { return terms.emplace_back(term); });
    logic::Terms declared = proof.variables;
    add_declared(proof.hints, declared);
    add_declared(proof.lines, declared);
    logic::Terms names = logic::free_names(terms);
    std::erase_if(names, [&](logic::Term name) { return is_among(name, declared); });
    return names;
}

} // namespace uriel::engine
