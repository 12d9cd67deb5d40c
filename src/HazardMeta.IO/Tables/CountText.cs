namespace HazardMeta.IO.Tables;

/// <summary>A count as papers print it: <c>7</c>, <c>7/140</c>, <c>7 (5.0%)</c> or <c>7/140 (5.0)</c>.</summary>
/// <param name="Count">The count; or the whole cell, if it is none of these.</param>
/// <param name="Total">What follows a slash.</param>
/// <param name="Percent">What stands in brackets, without any percent sign.</param>
/// <param name="HasSign">Whether there was one.</param>
internal readonly record struct CountText(Cell Count, Cell? Total, Cell? Percent, bool HasSign)
{
    public static CountText Of(Cell cell)
    {
        string text = cell.Text;
        if (!cell.StartsAsNumber || !text.AsSpan().ContainsAny('/', '('))
        {
            return new(cell, null, null, false);
        }

        static bool IsNumber(Cell part) =>
            part.StartsAsNumber && part.Text.All(letter => char.IsAsciiDigit(letter) || letter is '.' or ',' or ' ' or '\'' or '<');
        var (start, bracket) = text.Split('(') is [var before, [.. var inner, ')']] ? (before, inner.Trim()) : (text, null);
        Cell[] parts = Array.ConvertAll(start.Split('/'), part => Cell.Of(part));
        Cell? percent = bracket is null ? null : Cell.Of(bracket.TrimEnd('%'));
        return parts.Length <= 2 && Array.TrueForAll(parts, IsNumber) && (percent is not { } given || IsNumber(given))
            ? new(parts[0], parts.Length > 1 ? parts[1] : null, percent, bracket is [.., '%'])
            : new(cell, null, null, false);
    }

    /// <summary>Whether the percentage is that of these counts, to within its last digit.</summary>
    public bool Fits(int count, int patients)
    {
        string text = Percent!.Value.Text.Replace(',', '.');
        double exact = 100.0 * count / patients,
            digit = Math.Pow(10, text.Contains('.') ? text.IndexOf('.') + 1 - text.Length : 0);
        return double.TryParse(text.TrimStart('<'), CultureInfo.InvariantCulture, out double stated)
            && (text[0] == '<' ? exact < stated + digit : Math.Abs(exact - stated) <= digit);
    }
}
