#include "engine/laws/law.hpp"

#include "engine/laws/calculus/families.hpp"
#include "engine/program/printer.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <unordered_map>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine {

using logic::Term;

namespace {

struct BookName {
    std::string_view words;
    std::string_view law;
};

constexpr auto book_names = std::to_array<BookName>({
    {"strengthen postcondition", "strPostIV"},
    {"weaken precondition", "weakPre"},
    {"assignment", "assign"},
    {"following assignment", "fassign"},
    {"simple specification", "simpleEspec"},
    {"skip command", "skipIntro"},
    {"contract frame", "contractFrame"},
    {"expand frame", "expandFrame"},
    {"absorb assumption", "absAssump"},
    {"absorb coercion", "absCoercion"},
    {"introduce coercion", "intCoercion"},
    {"sequential composition", "seqComp"},
    {"skip composition", "skipComp"},
    {"alternation", "alt"},
    {"alternation guards", "altGuards"},
    {"iteration", "iter"},
    {"introduce local block", "varInt"},
    {"introduce logical constant", "conInt"},
    {"fix initial value", "fixInitValue"},
    {"remove logical constant", "removeCon"},
    {"value specification", "callByValueIV"},
    {"result specification", "callByResult"},
    {"value-result specification", "callByValueResult"},
});

/// The same for `skip command`, `skipCommand` and `skip_command`.
std::string letters_of(std::string_view name) {
    std::string letters;
    for (const char each : name) {
        if (each != ' ' && each != '-' && each != '_') {
            letters += static_cast<char>(std::tolower(static_cast<unsigned char>(each)));
        }
    }
    return letters;
}

std::string_view in_words(Form form) {
    switch (form) {
    case Form::Skip: return "`skip`";
    case Form::Specification: return "a specification statement";
    case Form::Coercion: return "a coercion";
    case Form::Sequence: return "a sequence";
    case Form::Alternation: return "an alternation";
    case Form::ConBlock: return "a `con` block";
    case Form::ProcBlock: return "a procedure block";
    case Form::Parameterised: return "a parameterised command";
    default: return "another kind of program";
    }
}

struct ArgumentText {
    std::string operator()(Term term) const { return logic::to_string(term); }
    std::string operator()(const logic::Terms& terms) const {
        Strings texts;
        for (const Term term : terms) {
            texts.push_back(logic::to_string(term));
        }
        return (*this)(texts);
    }
    std::string operator()(const Strings& names) const {
        return fmt::format("{}", fmt::join(names, ", "));
    }
    std::string operator()(const Declarations& declarations) const {
        return logic::to_string(declarations);
    }
    std::string operator()(const Parameters& parameters) const { return to_string(parameters); }
    std::string operator()(const Program& program) const { return to_string(program); }
};

bool has_outer_comma(std::string_view text) {
    int depth = 0;
    return std::any_of(text.begin(), text.end(), [&](char character) {
        depth += character == '(' || character == '[' || character == '{' ? 1 : 0;
        depth -= character == ')' || character == ']' || character == '}' ? 1 : 0;
        return character == ',' && depth == 0;
    });
}

} // namespace

std::span<const Law> laws() {
    static const std::vector<Law> table = [] {
        std::vector<Law> all;
        for (const auto family :
             {calculus::specification_laws, calculus::control_laws, calculus::block_laws,
              calculus::procedure_laws, calculus::parameter_laws, calculus::program_laws}) {
            const std::vector<Law> members = family();
            all.insert(all.end(), members.begin(), members.end());
        }
        return all;
    }();
    return table;
}

const Law* find_law_by_short_name(std::string_view name) {
    static const auto by_name = [] {
        std::unordered_map<std::string_view, const Law*> index;
        for (const Law& law : laws()) {
            index.emplace(law.name, &law);
            for (const std::string_view alias : law.aliases) {
                index.emplace(alias, &law);
            }
        }
        return index;
    }();
    const auto found = by_name.find(name);
    return found == by_name.end() ? nullptr : found->second;
}

const Law* find_law(std::string_view name) {
    if (const Law* law = find_law_by_short_name(name)) {
        return law;
    }
    static const auto by_letters = [] {
        std::unordered_map<std::string, const Law*> index;
        for (const BookName& each : book_names) {
            index.emplace(letters_of(each.words), find_law_by_short_name(each.law));
        }
        return index;
    }();
    const auto found = by_letters.find(letters_of(name));
    return found == by_letters.end() ? nullptr : found->second;
}

std::vector<std::string_view> morgans_names(const Law& law) {
    std::vector<std::string_view> names;
    for (const BookName& each : book_names) {
        if (each.law == law.name) {
            names.push_back(each.words);
        }
    }
    return names;
}

std::string Law::signature() const {
    Strings shown;
    for (const LawParameter& parameter : parameters) {
        shown.push_back(std::string(parameter.name) + (parameter.is_optional ? "?" : ""));
    }
    return fmt::format("{}({})", name, fmt::join(shown, ", "));
}

std::size_t Law::required_arguments() const {
    return static_cast<std::size_t>(
        std::count_if(parameters.begin(), parameters.end(),
                      [](const LawParameter& parameter) { return !parameter.is_optional; }));
}

logic::Domain implied_domain(std::string_view name, Term like, const Scope& scope) {
    const std::vector<const Meaning*> visible = scope.visible_locals();
    for (auto meaning = visible.rbegin(); meaning != visible.rend(); ++meaning) {
        if (!(*meaning)->procedure) {
            continue;
        }
        for (const Parameter& parameter : (*meaning)->procedure->parameters) {
            const logic::Type type = parameter.name().type();
            if (parameter.name().name() == name &&
                (type == like.type() ||
                 (type == logic::Type::real() && like.type().is_numeric()))) {
                return parameter.declaration.domain;
            }
        }
    }
    return scope.domain_of(like);
}

std::string to_string(const Law& law, const LawArguments& arguments) {
    Strings shown;
    for (const LawArgument& argument : arguments) {
        const ArgumentKind kind = law.parameters.at(shown.size()).kind;
        const std::string text = std::visit(ArgumentText(), argument);
        const bool is_bracketed =
            std::holds_alternative<Parameters>(argument) ||
            (arguments.size() > 1 && (kind == ArgumentKind::Program || has_outer_comma(text)));
        if (kind == ArgumentKind::Guards) {
            shown.push_back("[" + text + "]");
        } else {
            shown.push_back(is_bracketed ? "(" + text + ")" : text);
        }
    }
    return fmt::format("{}({})", law.name, fmt::join(shown, ", "));
}

std::string Refusal::message() const {
    if (!form_matched) {
        return fmt::format("law {} applies only to {}", law->name, in_words(*law->applies_to));
    }
    std::string text = fmt::format("law {} requires that {}", law->name, proviso);
    if (const auto* term = std::get_if<Term>(&culprit)) {
        text += fmt::format(" (at fault: `{}`)", logic::to_string(*term));
    } else if (const auto* words = std::get_if<std::string>(&culprit)) {
        text += words->find(' ') == std::string::npos ? fmt::format(" (at fault: `{}`)", *words)
                                                      : ": " + *words;
    }
    return text;
}

} // namespace uriel::engine
