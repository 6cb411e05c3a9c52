namespace IcePipeline.Outputs.About;

/// <summary>A published work on which a result rests.</summary>
/// <param name="Authors">Each as "Family, Initials", or an organisation's name.</param>
/// <param name="Source">The journal, meeting or archive.</param>
internal sealed record Reference(string[] Authors, int Year, string Title, string Source, string? Doi = null)
{
    /// <summary>Such as "Herron and Langway, 1980".</summary>
    public string InShort => Authors switch
    {
        [var only] => $"{Family(only)}, {Year}",
        [var first, var second and not "others"] => $"{Family(first)} and {Family(second)}, {Year}",
        _ => $"{Family(Authors[0])} et al., {Year}",
    };

    public string InFull => $"{string.Join(", ", Authors.Select(author => author == "others" ? "et al." : author))} ({Year}). {Title}. {Source}.{(Doi is null ? "" : $" doi:{Doi}")}";

    public string AsBibTeX()
    {
        (string Name, string? Text)[] fields = [("author", string.Join(" and ", Authors)), ("title", $"{{{Title}}}"), ("journal", Source), ("year", $"{Year}"), ("doi", Doi)];
        var key = $"{string.Concat(Family(Authors[0]).Where(char.IsAsciiLetter))}{Year}{string.Concat(Title.TakeWhile(char.IsAsciiLetter))}".ToLowerInvariant();
        return $"@article{{{key},\n{string.Concat(fields.Where(field => field.Text is not null).Select(field => $"  {field.Name} = {{{field.Text}}},\n"))}}}\n";
    }

    private static string Family(string author) => author.Split(',')[0];
}
