using IcePipeline.Formats.Matlab;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Outputs.Exports;

/// <summary>The files that the Open Polar Radar picker opens: one for each frame, and the segment's organizer.</summary>
internal sealed class LayerFileExport(ResultFolder result) : Export
{
    public const string Name = "opr";

    // The toolbox expects a layer named bottom after the surface, though snow has none.
    private const int Bottom = -1;
    private const double Good = 1, Moderate = 2, Poor = 3, Automatic = 2;

    private readonly List<int> _order = [0, Bottom];
    private readonly Dictionary<int, HashSet<(int Year, double Age)>> _dates = [];

    // A frame in which a transect ends goes on in the next, so it waits until another frame begins.
    private readonly List<Sounding> _frame = [];
    private LayerFileFolder? _folder;
    private WrittenFile? _changed;
    private (string Season, string Radar, bool Simulated, Provenance Provenance)? _origin;
    private IReadOnlyList<string>? _names;
    private double _latestSeconds = double.NegativeInfinity;

    public override string? Note(DatedTransect transect) =>
        !MayWrite(transect) ? $"The layer files in {_folder!.Path} were left as they are, since {FrameName.FileName(_changed!.Path)} was saved by someone else. Their picks are kept as corrections. Move the folder to have them written again."
        : transect.Soundings.All(IsTimed) ? null
        : "Traces without a GPS time and a time axis, as in pictures, are in no Open Polar Radar layer file.";

    public override IEnumerable<(string Name, Action<Stream> Write)> Add(DatedTransect transect, Provenance provenance)
    {
        if (!MayWrite(transect) || !transect.Soundings.Any(IsTimed))
        {
            return [];
        }

        _origin ??= (transect.Transect.Season(), transect.Transect.Pieces[0].Outline.Recording.Radar ?? (transect.LayerNames is null ? "snow" : "rds"), transect.Transect.Simulated, provenance);
        _names = transect.LayerNames;
        Organise(transect);
        foreach (var sounding in transect.Soundings.Where(IsTimed))
        {
            if (_frame.Count > 0 && !ReferenceEquals(_frame[0].Piece.Source, sounding.Piece.Source))
            {
                WriteFrame();
            }

            // The toolbox sorts a file by time and drops repeats.
            if (_frame.Count == 0 || sounding.GpsTimeSeconds > _latestSeconds)
            {
                _frame.Add(sounding);
                _latestSeconds = sounding.GpsTimeSeconds;
            }
        }

        return [];
    }

    public override IEnumerable<WrittenFile> Finish()
    {
        if (_frame.Count > 0)
        {
            WriteFrame();
            WriteOrganizer();
        }

        // A changed file is listed so that a later run sees when it has been moved away.
        return _changed is not null ? [_changed] : _folder?.Finish() ?? [];
    }

    private static bool IsTimed(Sounding sounding) => sounding.Piece.Outline.Time is not null && double.IsFinite(sounding.GpsTimeSeconds);

    private static double IdOf(int layer) => layer switch { 0 => 1, Bottom => 2, _ => layer + 2 };

    private static MatCell Texts(IEnumerable<string> texts) => new([.. texts.Select(text => new MatText(text))]);

    /// <summary>A depth sounder's bed is the toolbox's own bottom.</summary>
    private int Filed(int layer) => _names?[layer] == IceColumn.Bed ? Bottom : layer;

    private bool MayWrite(DatedTransect transect)
    {
        if (_folder is null)
        {
            _folder = new LayerFileFolder(result, LayerFileFolder.PathOf(transect.Transect.Id));
            _changed = _folder.FindChanged();
        }

        return _changed is null;
    }

    private void Organise(DatedTransect transect)
    {
        var above = Bottom;
        foreach (var layer in transect.Transect.Layers.Where(layer => Filed(layer) != Bottom))
        {
            if (_dates.TryAdd(layer, []))
            {
                _order.Insert(_order.IndexOf(above) + 1, layer);
            }

            if (transect.Ages.GetValueOrDefault(layer)?.Year is { } year)
            {
                _dates[layer].Add((year, Math.Round(transect.Year!.LastSummer - year + transect.Year.SinceSummerYears, 2)));
            }

            above = layer;
        }
    }

    private void WriteFrame()
    {
        var seen = _frame.SelectMany(sounding => sounding.Picks).Select(pick => pick.Layer).ToHashSet();
        var layers = _order.FindAll(layer => layer <= 0 || seen.Contains(layer));
        var rows = layers.Index().ToDictionary(layer => layer.Item, layer => layer.Index);
        MatNumbers Matrix(double value, MatClass kind) => new(layers.Count, _frame.Count, [.. Enumerable.Repeat(value, layers.Count * _frame.Count)], kind);
        MatNumbers Row(Func<Sounding, double> of) => MatNumbers.Row([.. _frame.Select(of)]);
        var (times, quality, type) = (Matrix(double.NaN, MatClass.Double), Matrix(Good, MatClass.UInt8), Matrix(Automatic, MatClass.UInt8));
        foreach (var (column, sounding) in _frame.Index())
        {
            foreach (var pick in sounding.Picks)
            {
                var at = column * layers.Count + rows[Filed(pick.Layer)];
                (times.Values[at], quality.Values[at]) = (sounding.TwoWayTimeSeconds(pick), pick.Bridged ? Poor : pick.Confidence < 0.5 ? Moderate : Good);
                type.Values[at] = pick.Drawn || (sounding.Verdict == Verdict.Checked && !pick.Bridged) ? ExportedPicks.Manual : Automatic;
            }
        }

        var (source, ids) = (_frame[0].Piece.Source, MatNumbers.Row([.. layers.Select(IdOf)]));
        _folder!.Write(source.Id.StartsWith("data_", StringComparison.OrdinalIgnoreCase) ? $"{source.Id}.mat" : $"Data_{source.Id}.mat", MatStruct.Of(
            ("elev", Row(sounding => sounding.Piece.Outline.Navigation!.ElevationMetres[sounding.Trace])),
            ("file_type", new MatText("layer")),
            ("file_version", new MatText("1")),
            ("gps_time", Row(sounding => sounding.GpsTimeSeconds)),
            ("id", ids),
            ("lat", Row(sounding => sounding.Latitude)),
            ("lon", Row(sounding => sounding.Longitude)),
            ("param", Parameters(source, exported: MatStruct.Of(("id", ids), ("twtt", times)))),
            ("quality", quality),
            ("twtt", times),
            ("type", type)));
        _frame.Clear();
    }

    private void WriteOrganizer()
    {
        // A layer that transects date differently is given no age.
        (int Year, double Age)? Date(int layer) => _dates.GetValueOrDefault(layer) is { Count: > 0 } dates && dates.DistinctBy(date => date.Year).Count() == 1 ? dates.Min() : null;
        string Description(int layer) => $"Traced by IcePipeline{(_origin!.Value.Simulated ? " in SIMULATED echograms" : "")}{(Date(layer) is { } date ? $"; summer of {date.Year}" : "")}";
        _folder!.Write($"layer_{_folder.Segment}.mat", MatStruct.Of(
            ("file_type", new MatText("layer_organizer")),
            ("file_version", new MatText("1")),
            ("lyr_age", MatNumbers.Row([.. _order.Select(layer => Date(layer)?.Age ?? double.NaN)])),
            ("lyr_age_source", new MatCell([.. _order.Select(_ => new MatEmptyStruct(["age", "source", "type"]))])),
            ("lyr_desc", Texts(_order.Select(layer => layer == Bottom && _names is null ? "" : Description(layer)))),
            ("lyr_group_name", Texts(_order.Select(layer => layer <= 0 ? "standard" : _names is null ? "snow" : "subsurface"))),
            ("lyr_id", MatNumbers.Row([.. _order.Select(IdOf)])),
            ("lyr_name", Texts(_order.Select(layer => layer switch { 0 => "surface", Bottom => "bottom", _ => _names?[layer] ?? $"snow_{layer:000}" }))),
            ("lyr_order", MatNumbers.Row([.. _order.Select((_, index) => index + 1.0)])),
            ("param", Parameters(null, exported: new MatNumbers(0, 0, [])))));
    }

    /// <param name="exported">A copy of the picks, by which those that a person changes are told later.</param>
    private MatStruct Parameters(SegmentFrame? frame, MatValue exported)
    {
        var (season, radar, simulated, provenance) = _origin!.Value;
        var (nothing, noText) = (new MatNumbers(0, 0, []), new MatText(""));

        // The time offset and lever arm are not known here. The toolbox takes its own where they are empty.
        (string, MatValue)[] instrument = frame is null ? [] : [("records", MatStruct.Of(("gps", MatStruct.Of(("time_offset", nothing))))), ("radar", MatStruct.Of(("lever_arm_fh", nothing)))];
        return MatStruct.Of(
        [
            ("radar_name", new MatText(radar)), ("season_name", new MatText(season)), ("day_seg", new MatText(_folder!.Segment)), .. instrument,
            ("sw_version", MatStruct.Of(("ver", new MatText($"icepipe {provenance.ProgramVersion}")), ("date_time", noText), ("cur_date_time", noText), ("rev", noText), ("URL", noText))),
            ("icepipe", MatStruct.Of(
                ("simulated", MatNumbers.Row(simulated ? 1 : 0)), ("input_digest", new MatText(frame?.InputDigest ?? "")),
                ("model_digest", new MatText(provenance.ModelDigest)), ("plan", new MatText(provenance.Plan.GetRawText())), (ExportedPicks.Field, exported))),
        ]);
    }
}
