#include "engine/b/rules/typing/inference.hpp"

#include "engine/b/rules/formulas/notation.hpp"
#include "engine/b/rules/typing/building.hpp"
#include "engine/b/rules/typing/unifier.hpp"

#include <algorithm>

namespace uriel::engine::b::rules {
namespace {

using logic::Type;
using Id = Unifier::Id;
using Kind = Unifier::Kind;

constexpr std::size_t max_branches = 128;

struct Node {
    Formula formula;
    Id type = 0;
    std::vector<Node> children;
};

/// A `-`, a `*` or a field access, which waits until more is known of its operands.
struct Pending {
    Formula formula;
    std::vector<Id> operands;
    Id result = 0;
};

/// What is known, and still open, on one branch of the search for readings.
struct State {
    Unifier types;
    std::vector<Pending> pending;
    std::vector<std::string> choices;

    void expect(const Formula& formula, Id type, Id wanted, const Formula& whole) {
        if (!types.unify(type, wanted)) {
            throw IllTyped(quote(formula) + (formula == whole ? "" : " in " + quote(whole)) +
                           " is " + types.to_string(type) + " where " + types.to_string(wanted) +
                           " is needed");
        }
    }

    Id read(std::string_view& signature, std::map<char, Id>& letters) {
        signature.remove_prefix(signature.find_first_not_of(" >"));
        const char symbol = signature.front();
        signature.remove_prefix(1);
        switch (symbol) {
        case 'P': return types.set(read(signature, letters));
        case '*': {
            const Id first = read(signature, letters);
            return types.pair(first, read(signature, letters));
        }
        case 'Z': return types.known(Type::integer());
        case 'B': return types.predicate();
        default: return letters.emplace(symbol, types.unknown()).first->second;
        }
    }

    Id apply(const Meaning& meaning, const Formula& formula, const std::vector<Id>& operands) {
        std::string_view signature = meaning.signature;
        std::map<char, Id> letters{
            {'n', types.known(meaning.on_reals ? Type::real() : Type::integer())}};
        for (std::size_t i = 0; i < operands.size(); ++i) {
            expect(formula[i], operands[i], read(signature, letters), formula);
        }
        return read(signature, letters);
    }

    void resolve(const Pending& open, bool on_sets) {
        const Id result = apply(*meaning_of(open.formula, on_sets), open.formula, open.operands);
        expect(open.formula, result, open.result, open.formula);
    }

    bool try_field(const Pending& access) {
        const Id record = access.operands[0];
        if (types.kind(record) == Kind::Unknown) {
            return false;
        }
        const auto& labels = types.labels(record);
        const auto found = std::find(labels.begin(), labels.end(), access.formula[1].text());
        if (found == labels.end()) {
            throw IllTyped(quote(access.formula[0]) + " has no field " + quote(access.formula[1]));
        }
        const Id field = types.parts(record)[static_cast<std::size_t>(found - labels.begin())];
        expect(access.formula, field, access.result, access.formula);
        return true;
    }

    bool try_resolve(const Pending& open) {
        if (open.formula.is_infix("'")) {
            return try_field(open);
        }
        for (const Id type : {open.operands[0], open.operands[1], open.result}) {
            if (types.kind(type) != Kind::Unknown) {
                resolve(open, types.kind(type) == Kind::Set);
                return true;
            }
        }
        return false;
    }

    void propagate() {
        while (std::erase_if(pending, [this](const Pending& open) { return try_resolve(open); }) >
               0) {
            std::reverse(pending.begin(), pending.end()); // news travels outward and inward
        }
    }
};

class Inference {
public:
    Inference(const Formulas& predicates, const TypeChoice& choose) : choose_(choose) {
        for (const Formula& formula : predicates) {
            roots_.push_back(predicate(formula, formula));
        }
    }

    std::vector<Reading> readings() {
        explore(start_);
        if (found_.empty()) {
            throw IllTyped(first_fault_);
        }
        return std::move(found_);
    }

private:
    Unifier& types() { return start_.types; }

    Node predicate(const Formula& formula, const Formula& whole) {
        const Formula& head = formula.is_infix("(") ? formula[0] : formula;
        if (head.is(Shape::Name) && !head.term()) {
            throw Unsupported(quote(head) + " is no predicate or guard that uriel knows");
        }
        Node node =
            formula.is(Shape::String) ? Node{Formula(), types().predicate()} : infer(formula);
        start_.expect(formula, node.type, types().predicate(), whole);
        return node;
    }

    Node expression(const Formula& formula) {
        Node node = infer(formula);
        expressions_.emplace_back(formula, node.type);
        return node;
    }

    Node infer(const Formula& formula) {
        Node node{formula};
        if (formula.children().empty()) {
            node.type = leaf(formula);
        } else if (formula.binds()) {
            node.type = formula.is(Shape::Binder) ? binder(node) : substitution(node);
        } else if (formula.is_call("{") || formula.is_call("[")) {
            node.type = literal(node);
        } else if (formula.is_call(generic::distinct) || formula.is_call(generic::holds)) {
            literal(node);
            node.type = types().predicate();
        } else if (formula.is_call("rec") || formula.is_call("struct")) {
            node.type = record(node);
        } else {
            node.type = operation(node);
        }
        return node;
    }

    Id leaf(const Formula& formula) {
        if (formula.term()) {
            return types().known(formula.term()->type());
        }
        const std::string& text = formula.text();
        if (formula.is_variable()) {
            return unknowns_.emplace(text, types().unknown()).first->second;
        }
        if (formula.is(Shape::Number)) {
            const bool whole = text.find_first_of("./") == std::string::npos;
            return types().known(whole ? Type::integer() : Type::real());
        }
        if (formula.is(Shape::String)) {
            return types().known(logic::sets::string_type());
        }
        if (text == "btrue" || text == "bfalse") {
            return types().predicate();
        }
        if (text == "{}" || text == generic::whole_type) {
            return types().set(types().unknown());
        }
        const auto builtin = logic::sets::builtin(text);
        if (!builtin || !formula.is(Shape::Constant)) {
            throw Unsupported(quote(formula) + " has no value");
        }
        return types().known(builtin->type());
    }

    Id binder(Node& node) {
        const Formula& formula = node.formula;
        const std::string& keyword = formula.text();
        node.children = {expression(formula[0]), predicate(formula[1], formula)};
        const Id variables = node.children[0].type;
        if (formula.children().size() == 2) {
            return keyword == "SET" ? types().set(variables) : types().predicate();
        }
        const Id value = node.children.emplace_back(expression(formula[2])).type;
        if (keyword == generic::values) {
            return types().set(value);
        }
        if (keyword == "%") {
            return types().set(types().pair(variables, value));
        }
        const Id wanted = keyword == "UNION" || keyword == "INTER"
                              ? types().set(types().unknown())
                              : types().known(keyword[0] == 'r' ? Type::real() : Type::integer());
        start_.expect(formula[2], value, wanted, formula);
        return value;
    }

    Id substitution(Node& node) {
        const Formula& formula = node.formula;
        node.children = {expression(formula[0]), expression(formula[1]), infer(formula[2])};
        start_.expect(formula[1], node.children[1].type, node.children[0].type, formula);
        return node.children[2].type;
    }

    Id literal(Node& node) {
        const Id element = types().unknown();
        const Formulas& items = node.formula.children();
        for (const Formula& item : items.size() == 1 ? chain(items[0], ",") : items) {
            start_.expect(item, node.children.emplace_back(expression(item)).type, element,
                          node.formula);
        }
        return types().set(node.formula.is_call("{")
                               ? element
                               : types().pair(types().known(Type::integer()), element));
    }

    Id record(Node& node) {
        const bool of_sets = node.formula.is_call("struct");
        std::vector<std::string> labels;
        std::vector<Id> fields;
        for (const Formula& field : node.formula.children()) {
            if (!labels.empty() && labels.back() == field[0].text()) {
                throw IllTyped("the field " + quote(field[0]) + " is given twice");
            }
            labels.push_back(field[0].text());
            const Id value = fields.emplace_back(types().unknown());
            start_.expect(field[1], node.children.emplace_back(expression(field[1])).type,
                          of_sets ? types().set(value) : value, node.formula);
        }
        const Id type = types().record(labels, fields);
        return of_sets ? types().set(type) : type;
    }

    Id operation(Node& node) {
        const Formula& formula = node.formula;
        if (formula.is_infix("==")) {
            node.children = {infer(formula[0]), infer(formula[1])};
            start_.expect(formula[1], node.children[1].type, node.children[0].type, formula);
            return types().predicate();
        }
        if (formula.is_infix(generic::of_type)) {
            node.children = {expression(formula[0])};
            start_.expect(formula[0], node.children[0].type, leaf(formula[1]), formula[0]);
            return node.children[0].type;
        }
        if (formula.is_call("bool")) {
            node.children = {predicate(formula[0], formula)};
            return types().known(Type::boolean());
        }
        if (formula.is_infix("'")) {
            node.children = {expression(formula[0])};
            return postpone(formula, {node.children[0].type});
        }
        const std::optional<Meaning> meaning = meaning_of(formula);
        if (!meaning) {
            throw Unsupported("uriel has no meaning for the operator `" + formula.text() + "`");
        }
        std::vector<Id> operands;
        for (const Formula& operand : formula.children()) {
            node.children.push_back(meaning->signature.front() == 'B' ? predicate(operand, formula)
                                                                      : expression(operand));
            operands.push_back(node.children.back().type);
        }
        return formula.is_infix("-") || formula.is_infix("*")
                   ? postpone(formula, operands)
                   : start_.apply(*meaning, formula, operands);
    }

    Id postpone(const Formula& formula, std::vector<Id> operands) {
        const Pending open{formula, std::move(operands), types().unknown()};
        if (!start_.try_resolve(open)) {
            start_.pending.push_back(open);
        }
        return open.result;
    }

    void explore(State state, std::optional<bool> on_sets = {}) {
        if (++branches_ > max_branches) {
            throw Unsupported("`-` and `*` have too many readings; say which jokers are integers");
        }
        const auto overloaded = [&state] {
            return std::find_if(state.pending.begin(), state.pending.end(),
                                [](const Pending& open) { return !open.formula.is_infix("'"); });
        };
        try {
            if (on_sets) {
                const Pending open = *overloaded();
                state.choices.push_back(quote(open.formula) +
                                        (*on_sets ? " on sets" : " on integers"));
                state.resolve(open, *on_sets);
            }
            state.propagate();
            if (overloaded() == state.pending.end()) {
                found_.push_back(finish(state));
                return;
            }
        } catch (const IllTyped& fault) {
            first_fault_ = first_fault_.empty() ? fault.what() : first_fault_;
            return;
        }
        explore(state, false);
        explore(state, true);
    }

    Reading finish(State& state) const {
        if (!state.pending.empty()) {
            throw Unsupported("nothing says which fields " + quote(state.pending[0].formula[0]) +
                              " has");
        }
        for (const auto& [formula, type] : expressions_) {
            if (state.types.kind(type) == Kind::Predicate) {
                throw IllTyped(quote(formula) + " is a predicate where an expression is needed");
            }
        }
        Reading reading;
        std::size_t chosen = 0;
        const std::function<Type()> next = [&] { return choose_(chosen++); };
        for (const Node& root : roots_) {
            reading.predicates.push_back(settle(root, state.types, next));
        }
        for (const auto& [name, type] : unknowns_) {
            reading.unknowns.emplace(name, state.types.settle(type, next));
            if (state.types.kind(type) == Kind::Predicate) {
                reading.predicate_jokers.insert(name);
            }
        }
        reading.choices = state.choices;
        reading.polymorphic = chosen > 0;
        return reading;
    }

    static TypedFormula settle(const Node& node, Unifier& types,
                               const std::function<Type()>& next) {
        TypedFormula typed{node.formula, types.settle(node.type, next), {}};
        for (const Node& child : node.children) {
            typed.children.push_back(settle(child, types, next));
        }
        return typed;
    }

    const TypeChoice& choose_;
    State start_;
    std::vector<Node> roots_;
    std::map<std::string, Id> unknowns_;
    std::vector<std::pair<Formula, Id>> expressions_;
    std::size_t branches_ = 0;
    std::string first_fault_;
    std::vector<Reading> found_;
};

} // namespace

std::vector<Reading> readings_of(const Formulas& predicates, const TypeChoice& choose) {
    return Inference(predicates, choose).readings();
}

} // namespace uriel::engine::b::rules
