using IcePipeline.Formats.Matlab;

namespace IcePipeline.Pipeline.Score.Labels;

/// <summary>Tells a person's picks from the model's in a layer file that icepipe exported and the picker may have saved again.</summary>
internal static class ExportedPicks
{
    /// <summary>The field of <c>param.icepipe</c> in which an export keeps a copy of its <c>id</c> and <c>twtt</c>.</summary>
    public const string Field = "exported";

    /// <summary>The picker's <c>type</c> for a point that was clicked.</summary>
    public const double Manual = 1;

    // Far under a range bin, and far over the rounding of a time that was saved again.
    private const double SameSeconds = 2e-12;

    /// <summary>By layer id, which picks are a person's. Null if icepipe did not make the file, so that all of them are.</summary>
    public static Dictionary<double, bool[]>? ByPerson(MatStruct file)
    {
        if ((file["param"] as MatStruct)?["icepipe"] is not MatStruct origin || file["twtt"] is not MatNumbers times || file.Numbers("id") is not { } ids)
        {
            return null;
        }

        var types = file["type"] is MatNumbers given && (given.Rows, given.Columns) == (times.Rows, times.Columns) ? given : null;
        var exported = origin[Field] as MatStruct;
        var (before, idsBefore) = (exported?["twtt"] as MatNumbers, exported?.Numbers("id") ?? []);
        return ids.Take(times.Rows).Index().DistinctBy(layer => layer.Item).ToDictionary(layer => layer.Item, layer =>
        {
            var clicked = Enumerable.Range(0, times.Columns).Select(column => types?[layer.Index, column] == Manual).ToArray();
            if (before?.Columns != times.Columns || before.Rows != idsBefore.Length)
            {
                // With no copy to compare with, the clicks count, and what the picker tracked between them.
                var (first, last) = (Array.IndexOf(clicked, true), Array.LastIndexOf(clicked, true));
                return [.. clicked.Select((_, column) => column >= first && column <= last)];
            }

            var row = Array.IndexOf(idsBefore, layer.Item);
            return clicked.Select((isClicked, column) => isClicked || row < 0 || !(Math.Abs(times[layer.Index, column] - before[row, column]) <= SameSeconds)).ToArray();
        });
    }
}
