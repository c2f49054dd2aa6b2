#include "core/io/toml_table.h"

#include "core/base/text.h"
#include "core/io/text_file.h"

#include <toml++/toml.h>

#include <algorithm>
#include <sstream>

namespace perturblab {
namespace {

/// Whether a word begins here that no dot joins to the last, as in a list that lacks its commas.
bool beginsAnotherWord(std::string_view text, std::size_t i)
{
    if (i == 0 || text[i - 1] != ' ' || text[i] == ' ' || text[i] == '\t' || text[i] == '.')
        return false;
    const std::size_t last = text.find_last_not_of(" \t", i - 1);
    return last == std::string_view::npos || text[last] != '.';
}

/// The text for toml++ to parse. Its comments are made ASCII, so they may be in any code page.
/// Throws InputError if the rest is not UTF-8, for a dotted key of more than 16 levels, or for more
/// than 100000 keys. toml++ limits neither: it frees nested tables recursively, which could
/// overflow the stack, and it would take seconds to parse a million keys.
std::string screenedToml(std::string_view text, const std::string& name)
{
    std::string screened(text);
    std::size_t line = 1;
    std::size_t dots = 0;
    std::size_t keys = 0;
    std::string_view closing; // What ends the current string or comment; empty outside one.
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char letter = text[i];
        line += letter == '\n' ? 1 : 0;
        if (closing == "\n" && static_cast<unsigned char>(letter) >= 0x80) {
            screened[i] = '?';
        } else if (closing.starts_with('"') && letter == '\\') {
            ++i;
        } else if (!closing.empty()) {
            // In """a"""" the first closing mark still belongs to the text.
            const bool moreQuotesFollow =
                closing.size() == 3 && text.substr(i + 1).starts_with(closing);
            if (text.substr(i).starts_with(closing) && !moreQuotesFollow) {
                i += closing.size() - 1;
                closing = {};
            }
        } else if (letter == '"' || letter == '\'') {
            closing = text.substr(i, text.substr(i).starts_with(std::string(3, letter)) ? 3 : 1);
            i += closing.size() - 1;
        } else if (letter == '#') {
            closing = "\n";
        } else if ((letter == '=' || text.substr(i).starts_with("[[")) && ++keys > 100'000) {
            throw InputError("", concat(name, ":", line, ": The limit for a file is 100000 keys."));
        } else if (letter == ',' || letter == '=' || letter == '\n' || beginsAnotherWord(text, i)) {
            dots = 0;
        } else if (letter == '.' && ++dots > 16) {
            throw InputError("", concat(name, ":", line, ": The limit for a key is 16 levels."));
        }
    }
    requireUtf8(screened, name);
    return screened;
}

/// Advice on the likely cause of a syntax error in this line, with a leading space, or "".
std::string syntaxHint(std::string_view line)
{
    const auto has = [&](std::string_view part) { return line.find(part) != std::string::npos; };
    if (!has("\"") && !has("'"))
        line = line.substr(0, line.find('#'));
    const std::string value = lowerCase(trimmed(line.substr(line.find('=') + 1)));
    const auto isOnly = [&](std::string_view letters) {
        return value.find_first_not_of(letters) == std::string::npos;
    };
    if (value.starts_with("“") || value.starts_with("‘") || value.ends_with("”"))
        return " Use straight quotation marks.";
    if (has("\\") && has("\""))
        return " Text with a \\ in it goes in 'single quotes'.";
    if (has("“") || has("”"))
        return " Use straight quotation marks.";
    if (has("\"") || has("'") || value.empty())
        return "";
    if (has("−") || has("\u00a0"))
        return " Use a plain - for minus, and plain spaces.";
    if (value == "true" || value == "false" || value == "yes" || value == "no")
        return " Write true or false, in small letters.";
    if (has("[") && isOnly("[]0123456789+-.e,; \t"))
        return " A list looks like [1, 0.5], and a table like [[1, 1], [1, -1]].";
    if (has(",") && isOnly("0123456789+-.e, "))
        return " Write a number with a decimal point, and no comma. A list goes in [ ].";
    return has("=") ? " Names go in quotation marks; numbers look like 0.5 or 1e-3." : "";
}

const toml::node* findKey(const toml::node* parent, const std::string& key)
{
    if (parent != nullptr && parent->is_table())
        for (const auto& [name, node] : *parent->as_table())
            if (normalisedKey(name.str()) == normalisedKey(key))
                return &node;
    return nullptr;
}

std::string hintFor(const toml::parse_error& error, std::string_view text)
{
    const std::vector<std::string> lines = split(text, '\n');
    const std::size_t index = error.source().begin.line - 1;
    const bool isRepeated = error.description().find("redefine") != std::string_view::npos;
    return index < lines.size() && !isRepeated ? syntaxHint(lines[index]) : "";
}

/// Describes a value of the wrong type for a message, as in "the number 3".
std::string describeValue(const toml::node& node)
{
    if (node.is_boolean())
        return node.value_or(false) ? "true" : "false";
    if (node.is_string())
        return concat("the text ", inQuotes(node.as_string()->get()));
    if (node.is_number())
        return concat("the number ", node.value_or(0.0));
    if (node.is_array())
        return "a list";
    return node.is_table() ? "a table of keys" : "a date or a time";
}

} // namespace

struct TomlTable::Data {
    std::shared_ptr<const toml::table> root;
    const toml::table* table;
    std::string file;
    std::string prefix;
    std::vector<std::string> knownKeys;

    /// Finds a key, and records it as known. Null if it is absent.
    const toml::node* request(const std::string& key)
    {
        if (std::ranges::count(knownKeys, key) == 0)
            knownKeys.push_back(key);
        return findKey(table, key);
    }

    [[noreturn]] void refuseAt(const toml::node& node, const std::string& key,
                               const std::string& reason) const
    {
        // Messages count from 1, so method[0] is shown as "method 1".
        std::string shown = prefix + key;
        if (const std::size_t open = shown.rfind('['); open != std::string::npos) {
            const std::size_t length = shown.find(']', open) - open - 1;
            if (const auto index = parseNumber(shown.substr(open + 1, length)))
                shown.replace(open, length + 2, concat(" ", *index + 1));
        }
        throw InputError(prefix + key,
                         concat(file, ":", std::max<std::size_t>(node.source().begin.line, 1), ": ",
                                shown.substr(0, 100), ": ", reason));
    }

    double number(const toml::node& node, const std::string& key) const
    {
        if (const auto* whole = node.as_integer())
            return static_cast<double>(whole->get());
        if (node.is_string() && parseNumber(node.as_string()->get()))
            refuseAt(node, key, "A number is needed here, without quotation marks.");
        if (!node.is_floating_point())
            refuseAt(node, key, concat("A number is needed here, not ", describeValue(node), "."));
        return node.as_floating_point()->get();
    }

    std::string text(const toml::node& node, const std::string& key) const
    {
        if (!node.is_string())
            refuseAt(
                node, key,
                concat("Text in quotation marks is needed here, not ", describeValue(node), "."));
        return node.as_string()->get();
    }

    /// A single value counts as a list of one.
    static std::vector<const toml::node*> elements(const toml::node& node)
    {
        if (!node.is_array())
            return {&node};
        std::vector<const toml::node*> all;
        for (const toml::node& element : *node.as_array())
            all.push_back(&element);
        return all;
    }

    /// [[Method]] and [[method]] are two arrays to TOML, and one list here.
    static std::vector<const toml::node*> listUnder(const toml::table& parent,
                                                    const std::string& key)
    {
        std::vector<const toml::node*> nodes;
        for (const auto& [name, node] : parent)
            if (normalisedKey(name.str()) == key)
                std::ranges::copy(elements(node), std::back_inserter(nodes));
        std::ranges::stable_sort(nodes, {},
                                 [](const toml::node* node) { return node->source().begin.line; });
        return nodes;
    }

    Vector numbers(const toml::node& node, const std::string& key) const
    {
        Vector values;
        for (const toml::node* element : elements(node))
            values.push_back(number(*element, key));
        return values;
    }

    TomlTable child(const toml::node& node, const std::string& key) const
    {
        if (node.is_array_of_tables())
            refuseAt(node, key,
                     concat("There is only one of these: write [", key, "], in single brackets."));
        if (!node.is_table())
            refuseAt(node, key,
                     concat("A table of keys is needed here, not ", describeValue(node), "."));
        return TomlTable(
            std::make_shared<Data>(Data{root, node.as_table(), file, prefix + key + "."}));
    }
};

TomlTable TomlTable::parse(std::string_view text, const std::string& name)
{
    try {
        const auto root =
            std::make_shared<const toml::table>(toml::parse(screenedToml(text, name)));
        return TomlTable(std::make_shared<Data>(Data{root, root.get(), name}));
    } catch (const toml::parse_error& error) {
        const std::size_t line = error.source().begin.line;
        throw InputError(
            "", concat(name, ":", line, ": ", error.description(), ".", hintFor(error, text)));
    }
}

bool TomlTable::has(const std::string& key)
{
    return data_->request(key) != nullptr;
}

std::vector<std::string> TomlTable::keys() const
{
    std::vector<std::string> names;
    for (const auto& entry : *data_->table)
        names.emplace_back(entry.first.str());
    std::ranges::stable_sort(names, std::less(), [this](const std::string& name) {
        return data_->table->get(name)->source().begin;
    });
    return names;
}

bool TomlTable::holdsList(const std::string& key) const
{
    const toml::node* node = findKey(data_->table, key);
    return node != nullptr && node->is_array();
}

bool TomlTable::holdsSections(const std::string& key) const
{
    const toml::node* node = findKey(data_->table, key);
    return node != nullptr && (node->is_table() || node->is_array_of_tables());
}

void TomlTable::read(const std::string& key, bool& value)
{
    if (const toml::node* node = data_->request(key)) {
        const std::string text = lowerCase(node->value_or(std::string_view()));
        if (text == "true" || text == "false")
            refuse(key, concat("Write ", text, " without quotation marks."));
        if (!node->is_boolean())
            refuse(key, concat("true or false is needed here, not ", describeValue(*node), "."));
        value = node->as_boolean()->get();
    }
}

void TomlTable::read(const std::string& key, double& value)
{
    if (const toml::node* node = data_->request(key))
        value = data_->number(*node, key);
}

void TomlTable::read(const std::string& key, std::optional<double>& value)
{
    if (has(key))
        read(key, value.emplace());
}

void TomlTable::read(const std::string& key, std::int64_t& value)
{
    const toml::node* node = data_->request(key);
    if (node == nullptr)
        return;
    if (const auto* whole = node->as_integer()) {
        value = whole->get();
        return;
    }
    const double number = data_->number(*node, key);
    if (number != std::floor(number))
        refuse(key, concat("A whole number is needed here, not ", number, "."));
    if (std::abs(number) > 9e18)
        refuse(key, concat("A whole number below 9e18 is needed here, not ", number, "."));
    value = static_cast<std::int64_t>(number);
}

void TomlTable::read(const std::string& key, std::string& value)
{
    if (const toml::node* node = data_->request(key))
        value = data_->text(*node, key);
}

void TomlTable::read(const std::string& key, std::vector<std::string>& value)
{
    if (const toml::node* node = data_->request(key)) {
        value.clear();
        for (const toml::node* element : Data::elements(*node))
            value.push_back(data_->text(*element, key));
    }
}

void TomlTable::read(const std::string& key, Vector& value)
{
    if (const toml::node* node = data_->request(key))
        value = data_->numbers(*node, key);
}

void TomlTable::read(const std::string& key, Table& value)
{
    if (const toml::node* node = data_->request(key)) {
        value.clear();
        for (const toml::node* row : Data::elements(*node)) {
            value.push_back(data_->numbers(*row, key));
            if (value.back().size() != value[0].size())
                data_->refuseAt(*row, key,
                                concat("Row ", value.size(), " has ", value.back().size(),
                                       " numbers, and row 1 has ", value[0].size(), "."));
        }
    }
}

void TomlTable::readName(const std::string& key, std::string& value)
{
    read(key, value);
    value = normalisedName(value);
}

std::vector<std::string> TomlTable::readAsTexts(const std::string& key)
{
    std::vector<std::string> texts;
    if (!has(key))
        return texts;
    for (const toml::node* value : Data::elements(*data_->request(key))) {
        if (value->is_boolean())
            texts.emplace_back(value->value_or(false) ? "true" : "false");
        else if (value->is_number())
            texts.push_back(exactText(data_->number(*value, key)));
        else
            texts.push_back(normalisedName(data_->text(*value, key)));
    }
    return texts;
}

std::optional<TomlTable> TomlTable::section(const std::string& key)
{
    const toml::node* node = data_->request(key);
    return node == nullptr ? std::nullopt : std::optional(data_->child(*node, key));
}

std::vector<TomlTable> TomlTable::sections(const std::string& key)
{
    data_->request(key);
    const std::vector<const toml::node*> nodes = Data::listUnder(*data_->table, key);
    std::vector<TomlTable> children;
    children.reserve(nodes.size());
    for (const toml::node* node : nodes)
        children.push_back(data_->child(*node, concat(key, "[", children.size(), "]")));
    return children;
}

void TomlTable::refuseUnknownKeys() const
{
    for (const auto& [name, node] : *data_->table) {
        const std::string key = normalisedKey(name.str());
        if (std::ranges::count(data_->knownKeys, key, normalisedKey) == 0)
            data_->refuseAt(node, std::string(name.str()),
                            "This key is unknown here." + suggestion(key, data_->knownKeys));
        if (findKey(data_->table, key) != &node && !node.is_array_of_tables())
            data_->refuseAt(node, key, "This key is given twice.");
    }
}

void TomlTable::checkFormat(std::int64_t newest)
{
    std::int64_t format = newest;
    read("format", format);
    if (format < 1 || format > newest)
        refuse("format", concat("This file has format ", format, ", and this version reads format ",
                                newest, format > newest ? ". It needs a newer Perturblab." : "."));
}

void TomlTable::refuse(const std::string& path, const std::string& reason) const
{
    const toml::node* deepest = data_->table;
    for (const std::string& part : split(path, '.')) {
        const std::vector<std::string> pieces = split(replaced(part, "]", ""), '[');
        const toml::node* next = findKey(deepest, pieces[0]);
        if (next != nullptr && pieces.size() > 1) {
            const auto list = Data::listUnder(*deepest->as_table(), pieces[0]);
            const std::size_t index = std::stoul(pieces[1]);
            next = index < list.size() ? list[index] : next;
        }
        if (next == nullptr)
            break;
        deepest = next;
    }
    data_->refuseAt(*deepest, path, reason);
}

std::string normalisedKey(std::string_view key)
{
    const std::string plain = replaced(lowerCase(trimmed(key)), "-", "_");
    return plain == "maximize" ? "maximise" : (plain == "color" ? "colour" : plain);
}

std::string normalisedName(std::string_view name)
{
    return replaced(lowerCase(trimmed(name)), "_", "-");
}

std::string tomlString(const std::string& text)
{
    std::ostringstream stream;
    stream << toml::toml_formatter(toml::value<std::string>(text),
                                   toml::format_flags::allow_unicode_strings);
    return stream.str();
}

} // namespace perturblab
