using System.Globalization;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Tables;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Dataset;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Comparison;

internal readonly record struct TablePick(int Trace, int Layer, double Bin, int? Year = null);

/// <summary>One segment's picks in a result folder, read a frame at a time.</summary>
internal sealed class SegmentTables : IDisposable
{
    private readonly IFileTree result;
    private readonly IReadOnlyList<TransectSummary> transects;
    private readonly List<(string Table, FrameSpan Span)> pieces = [];
    private readonly ILookup<(string, string), int> places;
    private StreamReader? reader;
    private string? table, row;
    private int next, traceColumn, layerColumn, binColumn, yearColumn;

    public SegmentTables(IFileTree result, IReadOnlyList<TransectSummary> transects)
    {
        (this.result, this.transects) = (result, transects);
        foreach (var transect in transects.Select(transect => transect.Id))
        {
            var origin = TransectOrigin.Read(result, transect)
                ?? throw new UnusableInputException($"{result.Locate(ResultFolder.PathOf(transect, TransectFiles.Document))}: there is no such file.");
            pieces.AddRange(origin.Frames.Select(span => (ResultFolder.PathOf(transect, TransectFiles.Table), span)));
        }

        places = Enumerable.Range(0, pieces.Count).ToLookup(place => (pieces[place].Span.Id, pieces[place].Span.InputDigest));

        // A frame in which a cut falls is in two transects.
        Frames = [.. places.Select(frame => pieces[frame.First()].Span with { Traces = frame.Sum(place => pieces[place].Span.Traces) })];
    }

    public IReadOnlyList<FrameSpan> Frames { get; }

    /// <summary>A frame's picks below the surface, by trace and then from the top down. Asking in the frames' order reads each table once.</summary>
    public List<TablePick> Read(FrameSpan frame, int firstTrace, int endTrace)
    {
        var picks = new List<TablePick>();
        foreach (var place in places[(frame.Id, frame.InputDigest)])
        {
            if (place < next || pieces[place].Table != table)
            {
                Open(pieces[place].Table);
            }

            for (; next <= place; next++)
            {
                var start = Csv.Text(pieces[next].Span.Id).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n') + ",";
                for (; row is not null && row.StartsWith(start, StringComparison.Ordinal); row = NextRow())
                {
                    if (next == place && Parse(row.AsSpan(start.Length)) is { Layer: > 0 } pick && pick.Trace >= firstTrace && pick.Trace < endTrace)
                    {
                        picks.Add(pick);
                    }
                }
            }

            // Rows that no frame claims would otherwise pass for lost picks.
            if (row is not null && (next == pieces.Count || pieces[next].Table != table))
            {
                throw Altered();
            }
        }

        picks.Sort((a, b) => (a.Trace, a.Bin).CompareTo((b.Trace, b.Bin)));
        return picks;
    }

    /// <summary>Each frame's mean accumulation in each single year.</summary>
    public Dictionary<(string Frame, int Year), double> YearlyMeans() => transects
        .SelectMany(transect => RateRows.Of(result, transect).Select(row => (Frame: row["frame"], Bin: row.AsYearlyBin())))
        .Where(row => row.Bin is not null)
        .GroupBy(row => (row.Frame, row.Bin!.Value.Year), row => row.Bin!.Value.Rate)
        .ToDictionary(year => year.Key, year => year.Average());

    public void Dispose() => reader?.Dispose();

    private void Open(string path)
    {
        reader?.Dispose();
        (table, next, reader) = (path, pieces.FindIndex(piece => piece.Table == path), new StreamReader(result.OpenRead(path), bufferSize: 1 << 16));
        var columns = reader.ReadLine()?.Split(',') is ["frame", .. var rest] ? rest : [];
        (traceColumn, layerColumn, binColumn) = (Column("trace"), Column("layer"), Column("bin"));

        // A depth sounder's table has no years.
        yearColumn = Array.IndexOf(columns, "year");
        row = NextRow();

        int Column(string name) => Array.IndexOf(columns, name) is >= 0 and var column ? column : throw Altered();
    }

    // A frame's name, in quotes, may hold line breaks.
    private string? NextRow()
    {
        var line = reader!.ReadLine();
        while (line is ['"', ..] && line.AsSpan().Count('"') % 2 == 1)
        {
            line += "\n" + (reader.ReadLine() ?? throw Altered());
        }

        return line;
    }

    private TablePick Parse(ReadOnlySpan<char> text)
    {
        Span<Range> fields = stackalloc Range[Math.Max(Math.Max(binColumn, yearColumn), Math.Max(traceColumn, layerColumn)) + 2];
        return text.Split(fields, ',') >= fields.Length - 1
            && int.TryParse(text[fields[traceColumn]], CultureInfo.InvariantCulture, out var trace)
            && int.TryParse(text[fields[layerColumn]], CultureInfo.InvariantCulture, out var layer)
            && double.TryParse(text[fields[binColumn]], CultureInfo.InvariantCulture, out var bin) && double.IsFinite(bin)
            ? new TablePick(trace, layer, bin, yearColumn >= 0 && int.TryParse(text[fields[yearColumn]], CultureInfo.InvariantCulture, out var year) ? year : null)
            : throw Altered();
    }

    private UnusableInputException Altered() => new($"{result.Locate(table!)}: the table is not as icepipe wrote it.");
}
