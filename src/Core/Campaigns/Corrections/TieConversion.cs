using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Viewing;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats;
using IcePipeline.Formats.Tables;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Corrections;

/// <summary>
/// A tie point names a layer by its number, which means something only in the result that the user saw. So it is turned, once, into a
/// correction that names one of that layer's picks.
/// </summary>
internal static class TieConversion
{
    private const int MostTies = 100_000;
    private const string OtherWay = "Or name the reflector itself: give --corrections a table with the columns frame, trace, bin and year.";

    /// <summary>Those of the flags and of the table.</summary>
    /// <exception cref="UnusableInputException">One is malformed.</exception>
    public static List<TiePoint> Ties(FirnOptions options)
    {
        List<TiePoint> ties = [.. options.Ties, .. options.TiesFile is null ? [] : ReadTable(options.TiesFile)];
        return ties.Find(tie => tie.Layer < 1 || tie.Year is < 1000 or > 2200) is { } bad
            ? throw new UnusableInputException($"The tie point {bad.Layer}={bad.Year} needs a layer from 1 and a year of four digits.")
            : ties;
    }

    /// <param name="converted">The sources in the campaign's log. A tie point among them has been converted before.</param>
    /// <exception cref="UnusableInputException">It is not certain which reflector one of them means.</exception>
    public static List<(Correction Correction, string Source)> Convert(CampaignRequest request, HashSet<string> converted)
    {
        var ties = Ties(request.Firn).Distinct().Where(tie => !converted.Contains(Spelled(tie))).ToList();
        if (ties.Count == 0)
        {
            return [];
        }

        var seen = Locations.OpenTree(new[] { request.Output, request.CompareWith }.OfType<string>().FirstOrDefault(ResultDocuments.IsWhole) ?? throw new UnusableInputException(
            $"{Spelled(ties[0])} names a layer by its number in an earlier result, and {request.Output} has none. Run without it first, or name that result with --compare-with. {OtherWay}"));
        var transects = ResultDocuments.Report(seen).Transects;
        return ties.ConvertAll(tie => (Locate(tie, seen, transects), Spelled(tie)));
    }

    private static string Spelled(TiePoint tie) => $"--tie {(tie.Segment is null ? "" : $"{tie.Segment}:")}{tie.Layer}={tie.Year}";

    private static Correction Locate(TiePoint tie, IFileTree result, IReadOnlyList<TransectSummary> all)
    {
        var named = all.Where(transect => tie.Segment is null || tie.Segment == transect.Id || tie.Segment == transect.Segment).ToList();
        named = named.Count > 0 ? named : [.. all.Where(transect => transect.Segment.StartsWith($"{tie.Segment}-", StringComparison.Ordinal))];
        if (named.Select(transect => transect.Segment).Distinct().ToList() is not [var segment])
        {
            var choices = (named.Count > 0 ? named : all).Select(transect => transect.Segment).Distinct().ToList();
            throw new UnusableInputException($"{Spelled(tie)} must name one of the result's segments, which are {InputFile.List(choices)}. "
                + $"Write it as {Spelled(tie with { Segment = choices.FirstOrDefault() ?? "SEGMENT" })}. {OtherWay}");
        }

        var (picks, id, record) = named.Select(transect => (transect.Id, Record: TransectRecord.Read(result, transect.Id)))
            .Select(each => (Picks: each.Record.Layers.FirstOrDefault(layer => layer.Layer == tie.Layer)?.Picks ?? 0, each.Id, each.Record)).MaxBy(each => each.Picks);
        var table = picks > 0 ? record.ReadTable(result, id) : null;
        var rows = table?.Traces.SelectMany(trace => table.RowsOf(trace).ToArray().Where(row => row.Layer == tie.Layer).Select(row => (Trace: trace, Row: row))).ToList();
        if (rows is not [_, ..])
        {
            throw new UnusableInputException($"{Spelled(tie)}: in {result.Locate("")}, {segment} has no layer {tie.Layer}. {OtherWay}");
        }

        // The surest pick of the layer's middle third is the least likely to have strayed.
        var (at, pick) = rows[(rows.Count / 3)..(rows.Count - rows.Count / 3)].MaxBy(each => each.Row.Confidence);
        return new Correction(CorrectionAction.Year, [new RadarPoint(table!.Frames[at.Frame].Id, at.Trace, Math.Round(pick.Bin, 2))]) { Year = tie.Year, Segment = segment };
    }

    private static TiePoint[] ReadTable(string location)
    {
        TableColumn[] columns = [TableColumn.Number("layer", "layernumber"), TableColumn.Number("year"), TableColumn.Text("segment", "segmentid")];
        var table = new TextTable(SideFile.Table(location), columns);
        if (Array.ConvertAll(columns, table.Find) is not [{ } layer, { } year, var segment])
        {
            throw new UnusableInputException($"{location}: tie points need a header with the columns layer and year, and segment if there are several. It has {table.Headings}.");
        }

        int Whole(TableRow row, FoundColumn column) => table.Number(row, column) is var number && double.IsInteger(number) && Math.Abs(number) < 1e6
            ? (int)number
            : throw table.Fault(row, "a tie point needs a whole layer number and year");
        TiePoint[] ties = [.. table.Rows.Take(MostTies + 1).Select(row => new TiePoint(row.Text(segment) is { Length: > 0 } name ? name : null, Whole(row, layer), Whole(row, year)))];
        InputLimits.Check($"{location}: the number of tie points", ties.Length, MostTies);
        return ties;
    }
}
