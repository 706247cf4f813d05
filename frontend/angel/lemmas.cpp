// The items `lemma` and `axiom`.
#include "engine/program/abbreviations.hpp"
#include "engine/proofs/proving.hpp"
#include "engine/theory/facts.hpp"
#include "frontend/angel/file_reader.hpp"
#include "logic/terms/substitute.hpp"

#include <algorithm>
#include <utility>

namespace uriel::frontend::angel {
namespace {

using engine::syntax::Error;
using engine::syntax::Space;
using logic::Op;
using logic::Term;
using obligations::FactKind;

obligations::Obligation claim_of(Term statement, const Node& measure, const Environment& inner) {
    if (!measure.present()) {
        return inner.scope.claim(statement);
    }
    if (!statement.is(Op::Forall)) {
        throw Error(measure.place, "induction needs a lemma that begins with `forall`");
    }
    obligations::Obligation claim = inner.scope.claim(engine::with_quantifiers_merged(statement));
    const logic::Terms variables = logic::open(claim.formula).variables;
    engine::syntax::Elaborator elaborator = inner.elaborator();
    for (const Term variable : variables) {
        elaborator.expose({{variable, logic::Domain(variable.type())}});
    }
    claim.induction = logic::abstract(elaborator.measure(engine::syntax::text(measure)), variables);
    return claim;
}

/// A report lists the `let`s of each item, so it is spared those that the item's text lacks.
std::shared_ptr<const engine::Abbreviations> lets_in(std::string_view text,
                                                     const Environment& above) {
    const std::shared_ptr<const engine::Abbreviations> all = above.names.abbreviations();
    engine::Abbreviations used = all ? *all : engine::Abbreviations();
    const std::vector<Token> tokens = tokenise(all ? text : "");
    std::erase_if(used.entries, [&](const engine::Abbreviations::Entry& let) {
        return !std::ranges::contains(tokens, let.name, &Token::text);
    });
    return used.entries.empty() ? nullptr
                                : std::make_shared<const engine::Abbreviations>(std::move(used));
}

} // namespace

void FileReader::read_lemma() {
    const bool is_axiom = parser_.take().is("axiom");
    const Node name = item_name();
    try {
        is_axiom ? define_axiom(name) : define_lemma(name);
    } catch (...) {
        environment_.names.hide(Space::Lemma, name.text, {{}, name.place});
        throw;
    }
}

void FileReader::define_axiom(const Node& name) {
    if (const Node type_parameters = read_type_parameters(parser_); type_parameters.present()) {
        throw Error(type_parameters.place, "an axiom takes no type parameters");
    }
    parser_.expect(":");
    const Node claim = parser_.term();
    require_item_end(*this);
    const Term statement = environment_.elaborator().formula(claim);
    if (!is_believed()) { // so it holds only if it can be proved
        const auto owed =
            std::make_shared<const obligations::Obligation>(environment_.scope.claim(statement));
        return add_fact({.name = name.text, .statement = statement, .owes = {owed}}, name.place);
    }
    declared_.emplace_back();
    assumes_ = exports_.assumes = true;
    add_fact({FactKind::Axiom, name.text, statement}, name.place);
}

void FileReader::define_lemma(const Node& name) {
    const Node type_parameters = read_type_parameters(parser_);
    parser_.expect(":");
    const Node claim = parser_.term();
    Node measure;
    if (parser_.accept("by")) {
        parser_.expect("induction");
        parser_.expect("on");
        measure = parser_.measure();
    }
    const Node proof = parser_.written_proof();
    require_item_end(*this);

    Environment inner = environment_;
    obligations::Fact fact{.name = name.text,
                           .type_parameters = declare_type_parameters(type_parameters, inner)};
    fact.statement = inner.elaborator().formula(claim);
    const engine::Owed whole{
        std::make_shared<const obligations::Obligation>(claim_of(fact.statement, measure, inner)),
        "", "the lemma holds"};
    const auto written =
        inner.elaborator().proof(proof, {&claim, fact.statement, name.text, measure.present()});
    std::vector<engine::Owed> owed =
        written ? engine::proofs::of_claim(whole, *written) : std::vector{whole};
    set_value(written);
    fact.owes = {owed.back().obligation};
    add_claim("lemma", name.text, item_.place.line, std::move(owed), written);
    add_fact(std::move(fact), name.place);
}

void FileReader::add_claim(std::string kind, const std::string& name, int line,
                           std::vector<engine::Owed> owed,
                           std::shared_ptr<const engine::WrittenProof> proof) {
    const Place whole = parser_.since(item_.place);
    const std::string_view text =
        std::string_view(source_->text()).substr(whole.begin, whole.end - whole.begin);
    const engine::Item item{.file = source_->path(),
                            .kind = std::move(kind),
                            .name = name,
                            .line = line,
                            .steps = {{.line = line,
                                       .source = std::string(source_->line(line)),
                                       .owes = std::move(owed),
                                       .proof = std::move(proof),
                                       .lets = lets_in(text, environment_)}},
                            .vacuity = vacuity()};
    add_task({name, line, [item](obligations::Prover&) { return item; }});
}

void FileReader::add_fact(obligations::Fact fact, Place place) {
    add([shared = std::make_shared<const obligations::Fact>(std::move(fact)),
         place](Environment& environment) {
        environment.scope = environment.scope.with_facts({shared});
        environment.names.hide(Space::Lemma, shared->name, {shared, place});
    });
}

} // namespace uriel::frontend::angel
