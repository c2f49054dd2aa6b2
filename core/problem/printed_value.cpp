#include "core/problem/printed_value.h"

#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace perturblab {
namespace {

constexpr auto nowhere = std::string_view::npos;

bool isDigit(char character)
{
    return character >= '0' && character <= '9';
}

/// What a terminal shows of the line: the part after a progress bar's last \r, without a
/// byte-order mark and without the escape codes for colours.
std::string visiblePartOf(std::string_view line)
{
    std::string text = replaced(std::string(line), "\xef\xbb\xbf", "");
    for (std::size_t code = text.find("\x1b["); code != nowhere; code = text.find("\x1b[", code)) {
        const std::size_t last = text.find_first_not_of("0123456789;?", code + 2);
        text.erase(code, last == nowhere ? nowhere : last + 1 - code);
    }
    const std::string_view shown = trimmed(text);
    return std::string(trimmed(shown.substr(shown.rfind('\r') + 1)));
}

/// Whether a number stands by itself in the text, as in "step 7", and not in a name such as "f1".
bool holdsNumber(std::string_view text)
{
    for (std::size_t k = 0; k < text.size(); ++k) {
        const char before = k == 0 ? ' ' : text[k - 1];
        if (isDigit(text[k]) && !isDigit(before) && before != '_' && (before < 'a' || before > 'z'))
            return true;
    }
    return false;
}

/// Takes off one layer of what Python, NumPy, PyTorch, R or JSON print round a number. Returns
/// false if there is none.
bool unwrap(std::string_view& text)
{
    if (text.starts_with("[1] ")) { // R numbers the elements of a vector.
        text = trimmed(text.substr(4));
        return true;
    }
    for (const std::string_view opening : {"[", "(", "\"", "tensor(", "array(", "np.float64(",
                                           "np.float32(", "np.int64(", "np.int32("}) {
        const char closing = opening == "[" ? ']' : (opening == "\"" ? '"' : ')');
        if (text.size() <= opening.size() || !text.starts_with(opening) || !text.ends_with(closing))
            continue;
        text = text.substr(opening.size(), text.size() - opening.size() - 1);
        for (const std::string_view detail :
             {", dtype=", ", device=", ", grad_fn=", ", requires_grad="})
            text = trimmed(text.substr(
                0, opening == "tensor(" || opening == "array(" ? text.find(detail) : nowhere));
        return true;
    }
    return false;
}

std::optional<double> numberIn(std::string_view text)
{
    text = trimmed(text);
    while (unwrap(text)) {
    }
    if (text.find(',') != nowhere) // 1,5 may be two numbers.
        return std::nullopt;
    // Fortran writes the exponent of a double with a D.
    const std::optional<double> value = parseNumber(replaced(std::string(text), "d", "e"));
    if (text == "nan" || text == "-nan" || (value && std::isinf(*value)))
        return std::nan("");
    return value;
}

/// The label's words, without those that only join it to the number, as in "the loss is".
std::vector<std::string> wordsOf(std::string label)
{
    std::ranges::replace_if(
        label, [](char letter) { return letter < 'a' || letter > 'z'; }, ' ');
    std::vector<std::string> words = split(label, ' ');
    for (const char* joining : {"", "the", "is", "was", "value"})
        std::erase(words, joining);
    return words;
}

/// A time may be what is minimised, but not the time that the loss took.
bool isTimeOfTheLoss(std::string_view label)
{
    const std::vector<std::string> words = wordsOf(std::string(label));
    const std::array<std::string_view, 5> times{"time", "seconds", "elapsed", "took", "duration"};
    return label.find("loss") != nowhere && std::ranges::find_first_of(words, times) != words.end();
}

/// True for "loss", and for that after one other word, as in "final loss" or "val_loss".
bool namesTheLoss(const std::string& label)
{
    const std::vector<std::string> words = wordsOf(label);
    return !words.empty() && words.size() <= 2 && words.back().ends_with("loss") &&
           !isTimeOfTheLoss(label);
}

/// In "best loss at epoch 11", the number is the epoch.
bool endsWithACounter(std::string_view label)
{
    label = trimmed(label.substr(0, label.find_last_not_of(":=") + 1));
    for (const char* preposition : {"at", "in", "on", "after"})
        for (const char* counter : {"epoch", "step", "iter", "iteration", "round", "trial", "batch",
                                    "generation", "seed"})
            if (concat(" ", label).ends_with(concat(" ", preposition, " ", counter)))
                return true;
    return false;
}

} // namespace

std::optional<PrintedValue> printedValueIn(std::string_view line)
{
    const std::string visible = lowerCase(visiblePartOf(line));
    std::string_view text = visible;
    if (const std::optional<double> value = numberIn(text))
        return PrintedValue{*value, ""};
    if (text.starts_with('{') && text.ends_with('}'))
        text = text.substr(1, text.size() - 2);
    // A space ends a label only in a line about the loss, so that "Error 404" is not a value.
    const std::string_view labelEnds = text.find("loss") != nowhere ? ":= \t" : ":=";
    for (std::size_t end = text.find_first_of(labelEnds); end != nowhere;
         end = text.find_first_of(labelEnds, end + 1)) {
        const std::string_view label = trimmed(text.substr(0, end));
        if (const std::optional<double> value = numberIn(text.substr(end + 1));
            value && !label.empty() && !holdsNumber(label) && !label.ends_with('-') &&
            !endsWithACounter(label))
            return PrintedValue{*value, std::string(label)};
    }
    return std::nullopt;
}

PrintedValue readAnswer(std::string_view line)
{
    const std::optional<PrintedValue> printed = printedValueIn(line);
    if (printed && !isTimeOfTheLoss(printed->label))
        return *printed;
    const std::string visible = visiblePartOf(line);
    if (printed)
        throw MeasurementFailure(
            concat("printed ", inQuotes(visible), ", which is a time, and not the loss"));
    throw MeasurementFailure(
        visible.empty() ? "printed no number"
                        : concat("printed ", inQuotes(visible), ", which is not one number"));
}

PrintedValue readLastAnswer(std::string_view output)
{
    std::vector<std::string> lines = split(output, '\n');
    while (!lines.empty() && visiblePartOf(lines.back()).empty())
        lines.pop_back();
    const std::string lastLine = lines.empty() ? "" : lines.back();
    if (const std::optional<PrintedValue> last = printedValueIn(lastLine);
        last && !last->label.empty() && !namesTheLoss(last->label)) {
        for (const std::string& line : lines)
            if (const std::optional<PrintedValue> other = printedValueIn(line);
                other && other->label != last->label)
                throw MeasurementFailure(concat("printed both ", inQuotes(visiblePartOf(line)),
                                                " and ", inQuotes(visiblePartOf(lastLine)),
                                                ", and either may be the loss. Print the loss "
                                                "last, by itself or after \"loss:\""));
    }
    return readAnswer(lastLine);
}

} // namespace perturblab
