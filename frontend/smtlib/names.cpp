// The names that a script declares, and the instances of its functions.
#include "engine/smtlib/termination.hpp"
#include "frontend/smtlib/elaborator.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <array>
#include <ranges>
#include <utility>

#include <fmt/format.h>

namespace uriel::frontend::smtlib {

using logic::Function;
using logic::Type;

std::optional<std::string> unhandled_theory_of(const std::string& name) {
    // A word that ends in `*` stands for all that start so.
    static constexpr auto theories = std::to_array<std::pair<std::string_view, std::string_view>>({
        {"bit-vectors", " BitVec bv* concat extract repeat zero_extend sign_extend rotate_left "
                        "rotate_right int2bv nat2bv int_to_bv ubv_to_int sbv_to_int "},
        {"floating-point numbers",
         " FloatingPoint Float16 Float32 Float64 Float128 RoundingMode fp fp.* to_fp "
         "to_fp_unsigned +zero -zero +oo -oo NaN RNE RNA RTP RTN RTZ roundNearest* roundToward* "},
        {"strings", " String RegLan RegEx str.* re.* int.to.str char "},
        {"sequences", " Seq seq.* "},
        {"sets and bags", " Set Bag set.* bag.* "},
        {"transcendental functions", " ^ exp sin cos tan sqrt real.pi "},
    });
    for (const auto& [theory, words] : theories) {
        bool is_listed = !name.contains(' ') && words.contains(" " + name + " ");
        for (std::size_t length = 2; length < std::min<std::size_t>(name.size(), 13); ++length) {
            is_listed = is_listed || words.contains(" " + name.substr(0, length) + "* ");
        }
        if (is_listed) {
            return std::string(theory);
        }
    }
    return std::nullopt;
}

void Elaborator::forget_after(std::size_t count) {
    for (; declared_.size() > count; declared_.pop_back()) {
        const auto& [name, is_sort] = declared_.back();
        is_sort ? sort_names_.erase(name) : functions_.erase(name);
    }
}

SortSymbol& Elaborator::declare(const Expression& name, SortSymbol symbol) {
    symbol.name = name.symbol("the name of a sort");
    if (sort_names_.contains(name.text) || name.text == "Bool") {
        throw Malformed(name, fmt::format("the sort `{}` is already declared", name.text));
    }
    SortSymbol& added = sorts.add(std::move(symbol));
    sort_names_.emplace(name.text, Entry<SortSymbol>{&added, declared_.size()});
    declared_.emplace_back(name.text, true);
    return added;
}

// Other theories' names are free for use in the logics that lack them, so a declaration wins.
FunctionSymbol& Elaborator::declare(const Expression& name, FunctionSymbol symbol) {
    static constexpr auto core = std::to_array<std::string_view>(
        {"true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite"});
    symbol.name = name.symbol("the name of a function");
    if (functions_.contains(name.text) || std::ranges::contains(core, name.text)) {
        throw Malformed(name, fmt::format("`{}` is already declared", name.text));
    }
    FunctionSymbol& added = symbols_.emplace_back(std::move(symbol));
    functions_.emplace(name.text, Entry<FunctionSymbol>{&added, declared_.size()});
    declared_.emplace_back(name.text, false);
    return added;
}

FunctionSymbol* Elaborator::function_named(const std::string& name) const {
    const auto found = functions_.find(name);
    return found != functions_.end() && found->second.position < frame_.horizon
               ? found->second.symbol
               : nullptr;
}

void Elaborator::leave_out_names(const Expression& text, const std::string& theory) {
    for (std::size_t position = 0; position < text.items.size(); ++position) {
        const Expression& item = text.items[position];
        if (position > 0 && text.items[position - 1].text == ":named" &&
            !functions_.contains(item.text)) {
            declare(item,
                    FunctionSymbol{.result = sorts.sort_of(Type::boolean()), .unhandled = theory});
        }
        leave_out_names(item, theory);
    }
}

Sorts Elaborator::sort_arguments() const {
    Sorts found;
    for (const FunctionSymbol& symbol : symbols_) {
        for (const Sort argument : symbol.instances | std::views::keys | std::views::join) {
            if (!argument->is(SortSymbol::Kind::Parameter) &&
                !std::ranges::contains(found, argument)) {
                found.push_back(argument);
            }
        }
    }
    std::ranges::stable_sort(found, {}, &SortNode::text);
    return found;
}

Sorts Elaborator::parameters(const Expression& names) {
    Sorts found;
    for (const Expression& name : names.list("a list of at most 100 sort parameters", 0, 100)) {
        const Sort parameter = sorts.parameter(name.symbol("a sort parameter"));
        if (std::ranges::contains(found, parameter)) {
            throw Malformed(name, fmt::format("two parameters are named `{}`", name.text));
        }
        found.push_back(parameter);
    }
    return found;
}

Sort Elaborator::sort(const Expression& text, const Sorts& parameters) {
    const bool is_indexed = text.starts_with("_");
    const Expression& head = text.is_list() ? text.list("a sort", 2)[is_indexed ? 1 : 0] : text;
    const std::string& name = head.symbol("a sort");
    if (const auto found = std::ranges::find(parameters, name, &SortNode::text);
        found != parameters.end() && !text.is_list()) {
        return *found;
    }
    const auto own = sort_names_.find(name);
    const SortSymbol* symbol = own != sort_names_.end() && own->second.position < frame_.horizon
                                   ? own->second.symbol
                                   : sorts.built_in(name);
    if (symbol == nullptr || is_indexed) {
        const std::optional<std::string> theory = unhandled_theory_of(name);
        if (!theory) {
            throw Malformed(head, fmt::format("unknown sort `{}`", name));
        }
        return sorts.make(sorts.add({SortSymbol::Kind::Unhandled, *theory}));
    }
    Sorts arguments;
    for (std::size_t position = 1; position < text.items.size(); ++position) {
        arguments.push_back(sort(text.items[position], parameters));
    }
    if (symbol->kind == SortSymbol::Kind::Function ? arguments.size() < symbol->arity
                                                   : arguments.size() != symbol->arity) {
        throw Malformed(text, fmt::format("the sort `{}` takes {} argument{}, not {}", name,
                                          symbol->arity, symbol->arity == 1 ? "" : "s",
                                          arguments.size()));
    }
    return sorts.make(*symbol, std::move(arguments));
}

Function& Elaborator::new_function(const std::string& name, const Terms& parameters, Type result) {
    std::vector<logic::Declaration> declarations;
    for (const Term parameter : parameters) {
        declarations.push_back({parameter, logic::Domain(parameter.type())});
    }
    Function& function = Function::declare(name, std::move(declarations), logic::Domain(result));
    function.tag = signature->functions.size();
    signature->functions[&function];
    return function;
}

const Function& Elaborator::uninterpreted(const std::string& name, const Terms& parameters,
                                          Type result) {
    Terms numbered;
    for (const Term parameter : parameters) {
        numbered.push_back(logic::variable(fmt::format("x{}", numbered.size()), parameter.type()));
    }
    Function& function = new_function(name, numbered, result);
    function.has_body = false;
    function.body = logic::symbol(name, numbered, result);
    return function;
}

Term Elaborator::within(Frame frame, const Expression& text, Sort wanted) {
    struct Restorer {
        Frame* current;
        Frame outer;
        ~Restorer() { *current = std::move(outer); }
    };
    const Restorer restorer{&frame_, std::exchange(frame_, std::move(frame))};
    return fitted(text, wanted);
}

Term Elaborator::instance(FunctionSymbol& symbol, const Sorts& arguments) {
    constexpr std::size_t most_instances = 200;
    if (!symbol.unhandled.empty()) {
        throw Unhandled(symbol.unhandled);
    }
    if (const auto known = symbol.instances.find(arguments); known != symbol.instances.end()) {
        return known->second;
    }
    if (std::ranges::contains(open_, &symbol) || symbol.instances.size() > most_instances) {
        throw Unhandled("a function that is used at ever more sorts");
    }
    Terms names;
    for (const Sort argument : symbol.arguments) {
        names.push_back(logic::variable(
            symbol.body != nullptr ? symbol.argument_names[names.size()] : "",
            sorts.type_of(sorts.substitute(argument, symbol.parameters, arguments))));
    }
    const Type result =
        sorts.type_of(sorts.substitute(symbol.result, symbol.parameters, arguments));
    std::string name = symbol.name;
    if (symbol.body == nullptr && names.empty()) {
        for (const Sort argument : arguments) {
            name += "\\" + sorts.type_of(argument).to_string(); // two sorts may share a text
        }
        return symbol.instances[arguments] = logic::constant(name, result);
    }
    if (symbol.body == nullptr) {
        const Function& function = uninterpreted(name, names, result);
        return symbol.instances[arguments] = logic::apply(function, function.parameter_names());
    }
    Function& function = new_function(name, names, result);
    symbol.instances[arguments] = logic::apply(function, names);
    define(symbol, arguments, function);
    // One that may call itself through a `lambda` must stay in sight, as its equation may have no
    // solution.
    if (names.empty() && !function.is_recursive() &&
        !signature->functions[&function].recurses_unseen) {
        symbol.instances[arguments] = function.body;
    }
    return symbol.instances[arguments];
}

void Elaborator::define(FunctionSymbol& symbol, const Sorts& arguments, Function& function) {
    Frame frame{symbol.parameters, arguments, symbol.horizon};
    for (const Term name : function.parameter_names()) {
        frame.locals[name.name()] = {name};
    }
    const bool is_first_of_group = std::ranges::none_of(open_, [&](const FunctionSymbol* outer) {
        return std::ranges::contains(symbol.group, outer);
    });
    const std::size_t earlier = defined_.size();
    if (symbol.group.size() > 1) {
        function.group = {&function};
        defined_.push_back(&function);
    }
    open_.push_back(&symbol);
    try {
        function.body =
            within(std::move(frame), *symbol.body, sorts.sort_of(function.result.type()));
    } catch (const Unhandled& theory) {
        // The others of its group may already call it, and it has no body.
        symbol.unhandled = theory.what();
        for (FunctionSymbol* member : symbol.group) {
            member->unhandled = theory.what();
        }
        open_.pop_back();
        defined_.resize(earlier);
        throw;
    }
    open_.pop_back();
    function.measure = engine::smtlib::likely_measure(function);
    signature->functions[&function].definition = std::make_shared<const obligations::Fact>(
        obligations::Fact{obligations::FactKind::Definition, function.name, {}, &function});
    if (is_first_of_group) {
        const std::span members = std::span(defined_).subspan(earlier);
        for (Function* member : members) {
            member->group.assign(members.begin(), members.end());
        }
        defined_.resize(earlier);
    }
}

} // namespace uriel::frontend::smtlib
