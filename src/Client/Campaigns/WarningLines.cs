using System.Text.RegularExpressions;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Campaigns;

/// <summary>The text of the transects' warnings. One that many frames or transects share is printed once.</summary>
internal static partial class WarningLines
{
    private const int MaxLines = 15;

    public static IEnumerable<string> Of(IEnumerable<TransectSummary> transects)
    {
        // What concerns a whole transect, such as why it has no years, comes before what concerns one frame.
        var kinds = transects.SelectMany(transect => transect.Warnings.Select(text => (Transect: transect.Id, Text: text)))
            .GroupBy(warning => FramePrefix().Replace(warning.Text, ""))
            .OrderBy(kind => FramePrefix().IsMatch(kind.First().Text))
            .ToList();
        foreach (var kind in kinds.Take(MaxLines))
        {
            var ((transect, text), others) = (kind.First(), kind.Count() - 1);
            var unit = FramePrefix().IsMatch(text) ? "other frame" : "other transect";
            yield return $"Warning: {transect}: {text}{(others > 0 ? $" (Also in {Words.Count(others, unit)}.)" : "")}";
        }

        if (kinds.Count > MaxLines)
        {
            yield return $"  and {Words.Count(kinds.Count - MaxLines, "other warning")}, which --json and the report list";
        }
    }

    [GeneratedRegex(@"^\S+: ")]
    private static partial Regex FramePrefix();
}
