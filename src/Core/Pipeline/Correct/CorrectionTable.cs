using System.Globalization;
using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.Tables;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Correct;

/// <summary>Reads a table of corrections, or a dated core.</summary>
internal sealed class CorrectionTable
{
    private const int MostRows = 200_000;

    private static readonly TableColumn Frame = TableColumn.Text("frame", "frameid", "startframe"), Trace = TableColumn.Number("trace", "starttrace"), Bin = TableColumn.Number("bin", "startbin");
    private static readonly TableColumn EndFrame = TableColumn.Text("endframe"), EndTrace = TableColumn.Number("endtrace"), EndBin = TableColumn.Number("endbin");
    private static readonly TableColumn Depth = new(["depth"], TableColumn.UnitsOf((1, "m metres meters"), (0.01, "cm"), (0.001, "mm")));
    private static readonly TableColumn Action = TableColumn.Text("action"), Year = TableColumn.Number("year"), Date = TableColumn.Text("date");
    private static readonly TableColumn Segment = TableColumn.Text("segment", "segmentid"), Note = TableColumn.Text("note", "notes", "comment"), Id = TableColumn.Text("id");

    private readonly TextTable _table;
    private readonly Dictionary<TableColumn, FoundColumn?> _found;

    private CorrectionTable(TableFile file)
    {
        TableColumn[] columns = [Frame, Trace, Bin, EndFrame, EndTrace, EndBin, TableColumn.Latitude, TableColumn.Longitude, Depth, Action, Year, Date, Segment, Note, Id];
        _table = new TextTable(file, columns);
        _found = columns.ToDictionary(column => column, _table.Find);
    }

    /// <returns>The corrections, and the ids of the kept ones that rows with the action undo withdraw.</returns>
    /// <exception cref="UnusableInputException">With the line and the cause.</exception>
    public static (List<Correction> Added, List<string> Undone) Read(TableFile file) => new CorrectionTable(file).Read();

    private (List<Correction> Added, List<string> Undone) Read()
    {
        if (!Has(Action, Id) && !Has(Frame, Trace) && !Has(TableColumn.Latitude, TableColumn.Longitude, Depth))
        {
            throw new UnusableInputException($"{_table.Name}: corrections need the columns frame, trace and bin, or latitude, longitude and depth_m. It has {_table.Headings}.");
        }

        var (added, undone, rows) = (new List<Correction>(), new List<string>(), 0);
        foreach (var row in _table.Rows)
        {
            InputLimits.Check($"{_table.Name}: the number of corrections", ++rows, MostRows);
            if (TableColumn.Key(Text(row, Action) ?? "") == "undo")
            {
                undone.Add(Text(row, Id)?.ToLowerInvariant() ?? throw _table.Fault(row, "undo needs the column id, with the correction's id from the report"));
                continue;
            }

            var correction = Parse(row);
            if (correction.Fault() is { } fault)
            {
                throw _table.Fault(row, fault);
            }

            // A piece of a line that begins where the row above ended continues it.
            if (correction.Action is CorrectionAction.Line or CorrectionAction.Surface && added is [.., { Points: List<RadarPoint> { Count: > 0 } points } above]
                && (above.Action, above.Segment, points[^1]) == (correction.Action, correction.Segment, correction.Points[0]))
            {
                points.Add(correction.Points[1]);
            }
            else
            {
                added.Add(correction);
            }
        }

        return (added, undone);
    }

    private Correction Parse(TableRow row)
    {
        var (year, frame) = (Whole(row, Year), FrameOf(row, Frame));
        var action = TableColumn.Key(Text(row, Action) ?? (year is null ? "" : "year")) switch
        {
            "year" or "summer" => CorrectionAction.Year,
            "crust" => CorrectionAction.Crust,
            "delete" => CorrectionAction.Delete,
            "join" => CorrectionAction.Join,
            "line" => CorrectionAction.Line,
            "surface" => CorrectionAction.Surface,
            "reject" or "rejected" => CorrectionAction.Reject,
            "check" or "checked" => CorrectionAction.Check,
            _ => throw _table.Fault(row, "it needs a year, or one of the actions year, crust, delete, join, line, surface, reject, check and undo"),
        };

        var points = new List<RadarPoint>();
        if (frame is not null)
        {
            var needsBin = action is not (CorrectionAction.Reject or CorrectionAction.Check);
            points.Add(Point(row, frame, Trace, Bin, needsBin));
            if (action is not (CorrectionAction.Year or CorrectionAction.Crust) && (Text(row, EndFrame) ?? Text(row, EndTrace)) is not null)
            {
                points.Add(Point(row, FrameOf(row, EndFrame) ?? frame, EndTrace, EndBin, needsBin && action != CorrectionAction.Delete));
            }
        }

        // Rows copied from layers.csv have a year and a place whatever their action is.
        return new Correction(action, points)
        {
            Year = action == CorrectionAction.Year ? year ?? throw _table.Fault(row, "the action year needs a year") : null,
            Core = frame is null ? Core(row) : null,
            Segment = Text(row, Segment),
            Note = Text(row, Note),
        };
    }

    private RadarPoint Point(TableRow row, string frame, TableColumn trace, TableColumn bin, bool needsBin) =>
        Whole(row, trace) is { } column && (!needsBin || double.IsFinite(Number(row, bin)))
            ? new RadarPoint(frame, column, needsBin ? Number(row, bin) : 0)
            : throw _table.Fault(row, $"it names a frame, and so needs {trace.Names[0]}{(needsBin ? $" and {bin.Names[0]}" : "")}".Replace("end", "end_", StringComparison.Ordinal));

    private CorePoint Core(TableRow row)
    {
        var depth = Number(row, Depth) * (_found[Depth]?.Factor ?? 1);
        var core = new CorePoint(Number(row, TableColumn.Latitude), Number(row, TableColumn.Longitude), Math.Round(depth, 4));
        return double.IsNaN(core.Latitude + core.Longitude + core.DepthM) ? throw _table.Fault(row, "it needs a frame, a trace and a bin, or a latitude, a longitude and a depth")
            : Text(row, Date) is not { } text ? core
            : DateOnly.TryParseExact(text.Split(' ', 'T')[0], ["yyyy-M-d", "yyyy/M/d", "yyyyMMdd"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? core with { Date = day }
            : throw _table.Fault(row, $"the date '{InputFile.List([text])}' could be misread; write it as 2012-04-30");
    }

    /// <summary>A frame may be written as its file is named.</summary>
    private string? FrameOf(TableRow row, TableColumn column) => Text(row, column) is not { } name ? null
        : name.StartsWith("Data_", StringComparison.OrdinalIgnoreCase) || Path.GetExtension(name).ToLowerInvariant() is ".mat" or ".nc" or ".png" or ".jpg" or ".tif"
            ? FrameName.Parse(Path.HasExtension(name) ? name : $"{name}.mat").Id
            : name;

    private int? Whole(TableRow row, TableColumn column) => Number(row, column) is var number && double.IsNaN(number) ? null
        : double.IsInteger(number) && Math.Abs(number) < 1e9 ? (int)number
        : throw _table.Fault(row, $"{_found[column]!.Heading} must be a whole number");

    private double Number(TableRow row, TableColumn column) => _table.Number(row, _found[column]);

    private string? Text(TableRow row, TableColumn column) => row.Text(_found[column]) is { Length: > 0 } text ? text : null;

    private bool Has(params TableColumn[] columns) => Array.TrueForAll(columns, column => _found[column] is not null);
}
