#include "engine/program/written_proof.hpp"
#include "engine/syntax/elaborator.hpp"
#include "logic/terms/build.hpp"
#include "obligations/model/obligation.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace uriel::engine::syntax {

using logic::Op;
using logic::Term;
using logic::Terms;
using logic::Type;

namespace {

/// The types of the variables of its leading `forall`s, also past an `=>`.
std::vector<Type> leading_types(Term formula) {
    std::vector<Type> types;
    for (; formula.is(Op::Forall) || formula.is(Op::Implies); formula = formula[1]) {
        if (formula.is(Op::Forall)) {
            std::ranges::transform(formula.bindings(), std::back_inserter(types),
                                   &logic::Binding::type);
        }
    }
    return types;
}

/// The sign that relates the ends of a calculation.
std::string composition_of(std::span<const Node> links) {
    const auto direction = [](const std::string& sign) {
        return sign == "=" || sign == "<=>" ? 0 : (sign[0] == '>' || sign == "<==" ? -1 : 1);
    };
    std::string whole = links[0].text;
    for (const Node& link : links) {
        if (direction(whole) * direction(link.text) < 0) {
            throw Error(link.place,
                        fmt::format("`{}` does not compose with the `{}` before it: a "
                                    "calculation goes one way, or says nothing of its ends",
                                    link.text, whole));
        }
        if ((direction(whole) == 0 && direction(link.text) != 0) || link.text == "<" ||
            link.text == ">") {
            whole = link.text;
        }
    }
    return whole;
}

Node relation_of(const std::string& sign, const Node& from, const Node& to, Place place) {
    return sign == "<==" ? Node{Kind::Binary, "=>", {to, from}, place}
                         : Node{Kind::Binary, sign, {from, to}, place};
}

} // namespace

class Elaborator::ProofReader {
public:
    ProofReader(Elaborator& elaborator, const ProofOf& claim)
        : elaborator_(elaborator), claim_(claim) {}

    WrittenProof read(const Node& written, Bindings bindings) {
        WrittenProof proof;
        if (claim_.text != nullptr) {
            proof.variables = opened(*claim_.text, claim_.formula, bindings);
        }
        proof.hints = hints(written[0], bindings);
        proof.lines = lines(std::span(written.children).subspan(1), bindings);
        return proof;
    }

private:
    Term formula(const Node& node, const Bindings& bindings) {
        return elaborator_.term(text(node, bindings), Type::boolean(), true);
    }

    /// Gives each name that the binder declares its fresh variable.
    static void name(const Node& binder, const Terms& variables, Bindings& bindings) {
        std::size_t position = 0;
        for (const Node& group : binder[0].children) {
            for (const Node& each : group[0].children) {
                bindings = bindings.with(each.text, {BoundName{variables.at(position++)}});
            }
        }
    }

    /// Only the `forall`s that are written out: one inside a `let` has names that cannot be seen.
    static Terms opened(const Node& written, Term formula, Bindings& bindings) {
        Terms variables;
        for (const Node* node = &written;;) {
            if (node->is(Kind::Binary, "=>") && formula.is(Op::Implies)) {
                formula = formula[1];
            } else if (node->is(Kind::Binder, "forall") && formula.is(Op::Forall)) {
                const logic::OpenedBinder inside = logic::open(formula);
                name(*node, inside.variables, bindings);
                variables.append_range(inside.variables);
                formula = inside.body;
            } else {
                return variables;
            }
            node = &node->children.back();
        }
    }

    std::vector<ProofLine> lines(std::span<const Node> written, Bindings bindings) {
        const std::size_t named = named_.size();
        std::vector<ProofLine> all;
        for (const Node& node : written) {
            const Descent descent(elaborator_, node);
            ProofLine line{.line = node.place.line};
            switch (node.kind) {
            case Kind::Have: have(node, bindings, line); break;
            case Kind::Obtain: obtain(node, bindings, line); break;
            case Kind::Calculation: calculation(node, bindings, line); break;
            default: cases(node, bindings, line);
            }
            all.push_back(std::move(line));
        }
        named_.resize(named);
        return all;
    }

    void have(const Node& node, Bindings bindings, ProofLine& line) {
        line.name = node.text;
        line.formula = formula(node[0], bindings);
        line.variables = opened(node[0], line.formula, bindings);
        line.hints = hints(node[1], bindings);
        if (!line.name.empty()) {
            named_.push_back({line.name, line.formula});
        }
    }

    void obtain(const Node& node, Bindings& bindings, ProofLine& line) {
        line.sort = ProofLine::Sort::Obtain;
        line.formula = formula(node[0], bindings);
        line.variables = logic::open(line.formula).variables;
        line.hints = hints(node[1], bindings);
        name(node[0], line.variables, bindings);
    }

    void calculation(const Node& node, const Bindings& bindings, ProofLine& line) {
        line.sort = ProofLine::Sort::Calculation;
        const std::span<const Node> links = std::span(node.children).subspan(1);
        const std::string whole = composition_of(links);
        const Node* from = &node[0];
        for (const Node& link : links) {
            line.links.push_back(
                {link.place.line, link.text, hints(link[0], bindings),
                 formula(relation_of(link.text, *from, link[1], link.place), bindings)});
            from = &link[1];
        }
        line.formula = formula(relation_of(whole, node[0], *from, node.place), bindings);
    }

    void cases(const Node& node, const Bindings& bindings, ProofLine& line) {
        line.sort = ProofLine::Sort::Cases;
        Terms conditions;
        for (const Node& one : node.children) {
            conditions.push_back(formula(one[0], bindings));
            line.lines.push_back({.sort = ProofLine::Sort::Case,
                                  .line = one.place.line,
                                  .formula = conditions.back(),
                                  .lines = lines(std::span(one.children).subspan(1), bindings)});
        }
        line.formula = logic::disjunction(conditions);
    }

    Hints hints(const Node& written, const Bindings& bindings) {
        Hints all;
        for (const Node& node : written.children) {
            all.push_back(node.is(Kind::String) ? Hint{.name = node.text} : hint(node, bindings));
        }
        return all;
    }

    Hint hint(const Node& written, Bindings bindings) {
        Hint made;
        const Node* node = &written;
        for (; node->is(Kind::Binder, "forall"); node = &node->children[2]) {
            const Node heading{Kind::Binder,
                               "forall",
                               {(*node)[0], (*node)[1], {Kind::Name, "true", {}, node->place}},
                               node->place};
            const logic::OpenedBinder inside = logic::open(formula(heading, bindings));
            name(*node, inside.variables, bindings);
            made.family.append_range(inside.variables);
            made.range = logic::both(made.range, inside.range);
        }
        if (!node->is(Kind::Name) && !node->is(Kind::Apply)) {
            throw Error(node->place, "a hint is a name, an instance such as `L(x, y)`, or a remark "
                                     "in quotes; a formula is proved by `have`");
        }
        made.name = node->text;
        if (node == &written && node->is(Kind::Name) && is_only_a_function(made.name)) {
            return {.name = "the definition of " + made.name};
        }
        const Term statement = look_up(*node, made);
        instantiate(*node, statement, bindings, made);
        return made;
    }

    [[nodiscard]] bool is_only_a_function(const std::string& name) const {
        return elaborator_.names_.find(Space::Function, name) != nullptr &&
               elaborator_.names_.find(Space::Lemma, name) == nullptr && name != claim_.name &&
               !std::ranges::contains(named_, name, &InvariantClause::name) &&
               !std::ranges::contains(elaborator_.invariants_, name, &InvariantClause::name);
    }

    /// Gives the statement, and says in the hint where it comes from.
    Term look_up(const Node& cited, Hint& hint) {
        for (const auto sort : {Hint::Sort::Line, Hint::Sort::Invariant}) {
            const auto& all = sort == Hint::Sort::Line ? named_ : elaborator_.invariants_;
            const auto found =
                std::ranges::find(all.rbegin(), all.rend(), cited.text, &InvariantClause::name);
            if (found != all.rend()) {
                hint.sort = sort;
                hint.statement = sort == Hint::Sort::Line ? found->formula : Term();
                return found->formula;
            }
        }
        if (cited.text == claim_.name) {
            if (!claim_.is_by_induction) {
                throw Error(cited.place, fmt::format("`{}` can be used in its own proof only after "
                                                     "`by induction on`",
                                                     cited.text));
            }
            hint.sort = Hint::Sort::Induction;
            return claim_.formula;
        }
        const Symbol* symbol = elaborator_.names_.find(Space::Lemma, cited.text);
        if (symbol == nullptr) {
            std::vector<std::string> known = elaborator_.names_.all(Space::Lemma);
            for (const auto* all : {&named_, &elaborator_.invariants_}) {
                std::ranges::transform(*all, std::back_inserter(known), &InvariantClause::name);
            }
            throw UnknownName(cited.place, unknown("lemma", cited.text, known));
        }
        if (symbol->as<Undetermined>() != nullptr) {
            throw Undetermined();
        }
        Place head = cited.place;
        head.end = head.begin + static_cast<std::uint32_t>(cited.text.size());
        elaborator_.refer(cited.text, *symbol, head);
        hint.sort = Hint::Sort::Lemma;
        hint.lemma = *symbol->as<obligations::FactPtr>();
        return hint.lemma->statement;
    }

    void instantiate(const Node& cited, Term statement, const Bindings& bindings, Hint& hint) {
        std::vector<Type> wanted = leading_types(statement);
        if (cited.children.size() > wanted.size()) {
            throw Error(
                cited.place,
                fmt::format("`{}` begins with {} variable{} of `forall`, so it cannot take {}",
                            cited.text, wanted.size(), wanted.size() == 1 ? "" : "s",
                            cited.children.size()));
        }
        wanted.resize(cited.children.size());
        if (hint.lemma && !hint.lemma->type_parameters.empty() && !wanted.empty()) {
            hint.types = inferred_types(cited, *hint.lemma, wanted, bindings);
        }
        for (const Node& argument : cited.children) {
            const Type type = logic::substitute(wanted[hint.arguments.size()], hint.types);
            hint.arguments.push_back(elaborator_.term(text(argument, bindings), type, true));
        }
    }

    logic::TypeSubstitution inferred_types(const Node& cited, const obligations::Fact& lemma,
                                           std::vector<Type> wanted, const Bindings& bindings) {
        logic::TypeSubstitution types;
        for (const Type parameter : lemma.type_parameters) {
            types.emplace(parameter, Type::unknown());
        }
        Terms given;
        for (Type& type : wanted) {
            type = logic::substitute(type, types);
            given.push_back(elaborator_.shaped(text(cited[given.size()], bindings), type));
        }
        logic::TypeSubstitution found;
        try {
            logic::infer(wanted, given, found);
        } catch (const logic::TypeError& error) {
            throw Error(cited.place,
                        fmt::format("the arguments do not fit `{}`: {}", cited.text, error.what()));
        }
        for (auto& [parameter, type] : types) {
            type = logic::substitute(type, found);
            if (type.has_unknown()) {
                throw Uninferred(cited.place,
                                 fmt::format("the arguments do not tell what `{}` is in `{}`",
                                             parameter.to_string(), cited.text));
            }
        }
        return types;
    }

    Elaborator& elaborator_;
    const ProofOf& claim_;
    std::vector<InvariantClause> named_; // the lines above that have names
};

std::shared_ptr<const WrittenProof> Elaborator::proof(const Node& written, const ProofOf& claim,
                                                      const Bindings& bindings) {
    return written.present() ? std::make_shared<const WrittenProof>(
                                   ProofReader(*this, claim).read(written, bindings))
                             : nullptr;
}

} // namespace uriel::engine::syntax
