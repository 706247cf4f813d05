#include "engine/b/rules/formulas/notation.hpp"

#include <map>
#include <utility>
#include <vector>

namespace uriel::engine::b::rules {
namespace {

using Priorities = std::map<std::string_view, int>;

Priorities make_priorities() {
    const std::vector<std::pair<int, std::vector<std::string_view>>> levels = {
        {10, {"|"}},
        {priority::composition, {";", "||"}},
        {30, {"=>"}},
        {40, {"&", "or"}},
        {50, {"=="}},
        {priority::equality, {"=", ":", "<=>"}},
        {110, {"<:", "<<:", "/<:", "/<<:"}},
        {priority::comma, {","}},
        {120, {"<->", "+->", "-->", "+->>", "-->>", ">+>", ">->", ">+>>", ">->>"}},
        {160, {"/=", "/:", "<", "<=", ">", ">=", "\\/", "/\\", "|->", "<|", "<<|", "|>", "|>>"}},
        {160, {"<+", "><", "^", "->", "<-", "/|\\", "\\|/", "\\", "<<<"}},
        {160, {"rlt", "rle", "rgt", "rge", "<.", "<=.", ">.", ">=."}},
        {170, {">>"}},
        {175, {".."}},
        {180, {"+", "-", "rplus", "rminus", "+.", "-."}},
        {190, {"*", "/", "mod", "rmul", "rdiv", "*.", "/."}},
        {200, {"**", "rpow"}},
        {220, {"."}},
        {240, {"$"}},
        {250, {"'"}},
    };
    Priorities table;
    for (const auto& [level, spellings] : levels) {
        for (const std::string_view spelling : spellings) {
            table.emplace(spelling, level);
        }
    }
    return table;
}

int priority_of(const Formula& formula) {
    if (formula.is(Shape::Infix)) {
        return rules::priority_of(formula.text()).value_or(priority::primary);
    }
    return formula.is_call("-") || formula.is(Shape::Substitution) ? priority::negation
                                                                   : priority::primary;
}

std::string print(const Formula& formula, int least);

std::string print_infix(const Formula& formula) {
    const std::string& spelling = formula.text();
    if (spelling == "(" || spelling == "[") {
        return print(formula[0], priority::primary) + spelling + print(formula[1], 0) +
               (spelling == "(" ? ")" : "]");
    }
    const int level = priority_of(formula);
    // Readers misjudge `a => b => c` and `a or b & c`, so those get brackets that they do not need.
    const bool chains = level != priority::equality && spelling != "=>" && spelling != "**" &&
                        !(formula[0].is_infix("or") && spelling == "&") &&
                        !(formula[0].is_infix("&") && spelling == "or");
    const bool tight = spelling == "'" || spelling == "$" || spelling == "\\" ||
                       (spelling == ".." && !formula[1].is_call("-"));
    const std::string between = tight ? spelling : (spelling == "," ? ", " : " " + spelling + " ");
    return print(formula[0], chains ? level : level + 1) + between + print(formula[1], level + 1);
}

std::string print_call(const Formula& formula) {
    const std::string& keyword = formula.text();
    if (keyword == "-") {
        return "-" + print(formula[0], priority::primary);
    }
    if (keyword == "~") {
        return print(formula[0], priority::primary) + "~";
    }
    if ((keyword == "{" || keyword == "[") && formula.children().size() == 1) {
        return keyword + print(formula[0], priority::comma) + (keyword == "{" ? "}" : "]");
    }
    const bool separate = formula.children().size() > 1 && !formula[0].is_infix(":");
    std::string text;
    for (const Formula& argument : formula.children()) {
        text += (text.empty() ? "" : ", ") + print(argument, separate ? priority::comma + 1 : 0);
    }
    return keyword == "{" ? "{" + text + "}" : keyword + "(" + text + ")";
}

std::string print_binder(const Formula& formula) {
    const std::string variables = print(formula[0], 0);
    if (formula.text() == "SET") {
        return "{" + variables + " | " + print(formula[1], 0) + "}";
    }
    const bool bare = formula.text().size() == 1 && formula[0].is_variable();
    const std::string value = formula.children().size() > 2 ? " | " + print(formula[2], 0) : "";
    return formula.text() + (bare ? variables : "(" + variables + ")") + ".(" +
           print(formula[1], 0) + value + ")";
}

std::string print_bare(const Formula& formula) {
    switch (formula.shape()) {
    case Shape::Joker: return written_name(formula.text());
    case Shape::String: return '"' + formula.text() + '"';
    case Shape::Infix: return print_infix(formula);
    case Shape::Call: return print_call(formula);
    case Shape::Binder: return print_binder(formula);
    case Shape::Substitution:
        return "[" + print(formula[0], 0) + " := " + print(formula[1], 0) + "]" +
               print(formula[2], priority::primary);
    default: return formula.text();
    }
}

std::string print(const Formula& formula, int least) {
    const int level = priority_of(formula);
    const std::string text = print_bare(formula);
    return level < least || level == priority::composition ? "(" + text + ")" : text;
}

} // namespace

std::optional<int> priority_of(std::string_view spelling) {
    static const Priorities table = make_priorities();
    const auto found = table.find(spelling);
    return found == table.end() ? std::nullopt : std::optional(found->second);
}

std::string to_string(const Formula& formula) {
    return print(formula, 0);
}

std::string quote(const Formula& formula) {
    std::size_t longest = 100;
    const std::string text = to_string(formula);
    if (text.size() <= longest) {
        return "`" + text + "`";
    }
    while ((static_cast<unsigned char>(text[longest]) & 0xC0U) == 0x80U) { // inside a character
        --longest;
    }
    return "`" + text.substr(0, longest) + " ...`";
}

std::string written_name(const std::string& joker_name) {
    return joker_name.substr(0, joker_name.find('#'));
}

} // namespace uriel::engine::b::rules
