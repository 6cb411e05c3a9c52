using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Common;
using IcePipeline.Formats.Tables;

namespace IcePipeline.Campaigns.Viewing;

/// <summary>What it takes to draw a pick, and where its row goes on after the frame's name.</summary>
internal readonly record struct PickRow(int Offset, int Layer, float Bin, float Confidence, bool Bridged);

/// <summary>A trace that has picks.</summary>
/// <param name="Frame">Its frame's place in the transect.</param>
/// <param name="DistanceKm">NaN without navigation.</param>
internal readonly record struct TraceRows(int Frame, int Trace, double DistanceKm, int FirstRow, int Rows);

/// <summary>A transect's layers.csv, indexed by trace. The text is kept, so that any column of any pick can be given as it was written.</summary>
internal sealed class PickTable
{
    private readonly ReadOnlyMemory<byte> text;
    private readonly string name;
    private readonly string[] columns;
    private readonly Places places;
    private readonly List<PickRow> rows;
    private readonly List<TraceRows> traces = [];

    /// <exception cref="UnusableInputException">The table is not that of these frames.</exception>
    public PickTable(ReadOnlyMemory<byte> text, string name, IReadOnlyList<FrameSpan> frames)
    {
        (this.text, this.name, Frames) = (text, name, frames);
        var header = Encoding.UTF8.GetString(LineAt(0, out var offset)).TrimStart('\uFEFF');
        columns = header.Split(',') is ["frame", .. var rest] ? rest : throw Altered();
        places = new Places(Required("trace"), Required("layer"), Required("bin"), Required("confidence"), Optional("bridged"), Optional("distance_km"), Optional("twtt_below_surface_s"));
        rows = new List<PickRow>(text.Span.Count((byte)'\n'));

        // A row is split only as far as it is needed, since there may be millions.
        var fields = new Range[1 + new[] { places.Trace, places.Layer, places.Bin, places.Confidence, places.Bridged }.Max()];
        foreach (var (index, frame) in frames.Index())
        {
            var start = Encoding.UTF8.GetBytes(Csv.Text(frame.Id) + ",");
            while (text.Span[offset..].StartsWith(start))
            {
                var row = offset + start.Length;
                Add(index, row, LineAt(row, out offset), fields);
            }
        }

        // Rows that no frame claims would otherwise be left out unseen.
        if (!text.Span[offset..].Trim("\r\n"u8).IsEmpty)
        {
            throw Altered();
        }
    }

    public IReadOnlyList<FrameSpan> Frames { get; }

    /// <summary>Along the track.</summary>
    public IReadOnlyList<TraceRows> Traces => traces;

    public long Bytes => text.Length + 24L * (rows.Count + traces.Count);

    public ReadOnlySpan<PickRow> RowsOf(TraceRows trace) => CollectionsMarshal.AsSpan(rows).Slice(trace.FirstRow, trace.Rows);

    /// <summary>NaN where the table has none.</summary>
    public double SecondsBelowSurface(PickRow row) => NumberAt(row.Offset, places.BelowSurface);

    /// <summary>Each column that holds a number in this row.</summary>
    public Dictionary<string, double> ValuesOf(PickRow row)
    {
        var line = LineAt(row.Offset, out _);
        var (fields, values) = (new Range[columns.Length], new Dictionary<string, double>());
        Split(line, fields);
        foreach (var (index, column) in columns.Index())
        {
            if (Number(line[fields[index]]) is var value && double.IsFinite(value))
            {
                values[column] = value;
            }
        }

        return values;
    }

    /// <summary>Each column that holds a word in this row, such as its kind.</summary>
    public Dictionary<string, string> WordsOf(PickRow row) =>
        columns.Zip(Encoding.UTF8.GetString(LineAt(row.Offset, out _)).Split(',')).Where(cell => cell.Second is [>= 'a' and <= 'z', ..]).ToDictionary();

    private static double Number(ReadOnlySpan<byte> field) => Utf8Parser.TryParse(field, out double value, out var read) && read == field.Length ? value : double.NaN;

    /// <summary>Finds as many of the line's fields as there is room for.</summary>
    private static void Split(ReadOnlySpan<byte> line, Span<Range> fields)
    {
        for (int field = 0, start = 0, end = 0; field < fields.Length; start = ++end)
        {
            while (end < line.Length && line[end] != ',')
            {
                end++;
            }

            fields[field++] = start..end;
        }
    }

    private double NumberAt(int offset, int column)
    {
        var line = LineAt(offset, out _);
        var fields = new Range[column + 1];
        Split(line, fields);
        return column < 0 ? double.NaN : Number(line[fields[column]]);
    }

    private void Add(int frame, int offset, ReadOnlySpan<byte> line, Range[] fields)
    {
        Split(line.Count((byte)',') == columns.Length - 1 ? line : throw Altered(), fields);
        var (trace, layer) = (Whole(line[fields[places.Trace]]), Whole(line[fields[places.Layer]]));
        var (bin, confidence) = ((float)Number(line[fields[places.Bin]]), (float)Number(line[fields[places.Confidence]]));
        if (!float.IsFinite(bin) || !float.IsFinite(confidence) || trace < Frames[frame].FirstTrace || trace >= Frames[frame].FirstTrace + Frames[frame].Traces)
        {
            throw Altered();
        }

        if (traces is not [.., var last] || (last.Frame, last.Trace) != (frame, trace))
        {
            traces.Add(new TraceRows(frame, trace, NumberAt(offset, places.Distance), rows.Count, Rows: 0));
        }

        var bridged = places.Bridged >= 0 && line[fields[places.Bridged]].SequenceEqual("1"u8);
        rows.Add(new PickRow(offset, layer, bin, confidence, bridged));
        traces[^1] = traces[^1] with { Rows = traces[^1].Rows + 1 };
    }

    private ReadOnlySpan<byte> LineAt(int offset, out int next)
    {
        var rest = text.Span[offset..];
        var end = rest.IndexOf((byte)'\n');
        next = end < 0 ? text.Length : offset + end + 1;
        return (end < 0 ? rest : rest[..end]).TrimEnd((byte)'\r');
    }

    private int Whole(ReadOnlySpan<byte> field) => Utf8Parser.TryParse(field, out int number, out var read) && read == field.Length && number >= 0 ? number : throw Altered();

    private int Optional(string column) => Array.IndexOf(columns, column);

    private int Required(string column) => Optional(column) is >= 0 and var place ? place : throw Altered();

    private UnusableInputException Altered() => new($"{name}: the table is not as icepipe wrote it.");

    private sealed record Places(int Trace, int Layer, int Bin, int Confidence, int Bridged, int Distance, int BelowSurface);
}
