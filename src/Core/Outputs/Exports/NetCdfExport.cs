using System.Numerics;
using IcePipeline.Formats.Hdf5;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Read;
using static IcePipeline.Formats.Hdf5.NetCdfWriter;

namespace IcePipeline.Outputs.Exports;

/// <summary>layers.nc and accumulation.nc, by the CF conventions. A variable of which nothing is known is left out.</summary>
internal sealed class NetCdfExport : Export
{
    private const string PerYear = "m year-1";

    public override IEnumerable<(string Name, Action<Stream> Write)> Add(DatedTransect transect, Provenance provenance) =>
    [
        .. ResultSteps.FileIf(HasPicks(transect), "layers.nc", stream => Write(stream, transect.LayerNames is null ? "Snow layers" : "Ice surface and bed", transect, provenance, AddLayers)),
        .. ResultSteps.FileIf(transect.Mean() is not null, "accumulation.nc", stream => Write(stream, "Snow accumulation", transect, provenance, AddAccumulation)),
    ];

    public override string? Note(DatedTransect transect) => HasPicks(transect) ? null : "There is no NetCDF file: there are no picks to put in it.";

    private static bool HasPicks(DatedTransect transect) => transect.Soundings.Any(sounding => sounding.Picks.Length > 0);

    private static void Write(Stream stream, string subject, DatedTransect dated, Provenance provenance, Action<NetCdfWriter, DatedTransect> addVariables)
    {
        var (file, transect) = (new NetCdfWriter(stream), dated.Transect);
        addVariables(file, dated);
        var frame = file.AddCoordinate("frame", [.. Enumerable.Range(0, transect.Pieces.Count)], Described("place of the frame in the transect"));
        file.AddTexts("frame_id", frame, transect.Pieces.Select(piece => piece.Source.Id), Described("id of the frame"));
        file.AddTexts("input_digest", frame, transect.Pieces.Select(piece => piece.Source.InputDigest), Described("SHA-256 of the frame's file"));
        file.Finish(
        [
            ("Conventions", "CF-1.8"),
            ("title", $"{subject} along {transect.Id}{(transect.Simulated ? " (simulated)" : "")}"),
            ("source", transect.Simulated ? "simulated radar echograms" : "radar echograms"),
            ("history", $"Traced by icepipe {provenance.ProgramVersion}"),
            .. ExportFacts.Of(dated, provenance),
        ]);
    }

    private static void AddLayers(NetCdfWriter file, DatedTransect dated)
    {
        var (soundings, picks) = (dated.Soundings, new PicksByLayer(dated.Soundings));
        var layer = file.AddCoordinate("layer", picks.Layers, Described("layer number; 0 is the surface"));
        var trace = file.AddCoordinate("trace", [.. Enumerable.Range(0, soundings.Count)], Described("place of the trace in the transect"));
        var coordinates = AddPlaces(file, trace, dated, soundings);
        void Add<T>(string name, PicksByLayer.Reading valueOf, params Hdf5Attribute[] attributes)
            where T : unmanaged, INumber<T>
        {
            if (picks.Load(valueOf))
            {
                file.AddVariable<T>(name, layer, trace, picks.Fill, [.. attributes, .. coordinates]);
            }
        }

        Add<float>("range_bin", (_, in pick) => pick.Bin, Described("fractional range bin in the source file, from 0", "1"));
        Add<float>("confidence", (_, in pick) => pick.Confidence, Described("confidence of the pick, from 0 to 1", "1"));
        Add<sbyte>("bridged", (_, in pick) => pick.Bridged ? 1 : 0, Flag("whether the pick was interpolated across a short gap", "seen bridged"));
        Add<sbyte>("pick_source", (_, in pick) => pick.Drawn ? 1 : 0, Flag("who placed the pick", "model person"));
        Add<float>("power", (sounding, in pick) => sounding.PowerDb(pick), Described("power of the echo, in the source file's own decibels", "1"));
        Add<float>("elevation", (sounding, in pick) => sounding.SurfaceElevationMetres - pick.DepthMetres, Described("height of the pick above the WGS-84 ellipsoid", "m"));
        Add<float>("twtt", (sounding, in pick) => sounding.TwoWayTimeSeconds(pick), Described("two-way time from the radar", "s"));
        Add<float>("twtt_below_surface", (_, in pick) => pick.SecondsBelowSurface, Described("two-way time below the surface", "s"));
        Add<float>("depth", (_, in pick) => pick.DepthMetres, [.. Described("depth below the snow surface", "m", "depth"), Text("positive", "down")]);
        if (dated.LayerNames is { } names)
        {
            file.AddTexts("layer_name", layer, picks.Layers.Select(number => names[number]), Described("what the layer is"));
            file.AddVariable("ice_thickness", trace, soundings.Select(sounding => (float)(dated.PickOf(sounding, IceColumn.Bed)?.DepthMetres ?? double.NaN)),
                [.. Described("ice thickness, with no correction for firn", "m", "land_ice_thickness"), .. coordinates]);
        }

        Add<float>("mass", (_, in pick) => pick.MassMetres, Described("water equivalent of the snow above the layer", "m"));
        Add<short>("year", (_, in pick) => pick.Year ?? double.NaN, Described("year of the summer in which the layer formed"));
        Add<float>("year_probability", (_, in pick) => dated.YearProbability(pick), Described("probability that the year is right", "1"));
        Add<sbyte>("year_source", (_, in pick) => pick.Year is null ? double.NaN : dated.Ages[pick.Layer].ByPerson ? 1 : 0, Flag("who gave the year", "model person"));
        Add<float>("accumulation", (_, in pick) => pick.AccumulationMetresPerYear, Described("accumulation rate up to the next dated layer, water equivalent", PerYear));
    }

    private static void AddAccumulation(NetCdfWriter file, DatedTransect dated)
    {
        var bins = dated.Bins;
        var bin = file.AddCoordinate("bin", [.. Enumerable.Range(0, bins.Count)], Described("place of the bin along the transect"));
        var coordinates = AddPlaces(file, bin, dated, [.. bins.Select(each => each.Centre)]);
        Hdf5Attribute[] Attributes(string prefix, string part, string meaning) => part != "accumulation" ? [.. Described(meaning, PerYear), .. coordinates] :
        [
            .. Described(meaning, PerYear, "land_ice_lwe_surface_specific_mass_balance_rate"), .. coordinates,
            Text("ancillary_variables", string.Join(' ', ExportFacts.RateParts.Skip(1).Select(other => prefix + other.Name))),
        ];

        file.AddVariable("start_distance", bin, bins.Select(each => each.First.DistanceKm), Described("distance of the bin's first trace", "km"));
        file.AddVariable("end_distance", bin, bins.Select(each => each.Last.DistanceKm), Described("distance of the bin's last trace", "km"));
        file.AddVariable("mean_start_year", bin, bins.Select(each => (short)(each.Longest?.StartYear ?? Missing)), Described("summer at whose end the period of the mean begins"));
        file.AddVariable("mean_end_year", bin, bins.Select(each => (short)(each.Longest?.EndYear ?? Missing)), Described("summer at whose end the period of the mean ends"));
        foreach (var (part, meaning, of) in ExportFacts.RateParts)
        {
            file.AddVariable($"mean_{part}", bin, bins.Select(each => each.Longest is { } period ? (float)of(period.Rate) : float.NaN), Attributes("mean_", part, $"{meaning}, over the bin's dated years"));
        }

        var byYear = bins.Index().SelectMany(each => each.Item.Periods.Where(period => period.Kind == PeriodKind.Year).Select(period => (Bin: each.Index, Period: period))).ToLookup(cell => cell.Period.StartYear);
        if (byYear.Count == 0)
        {
            return;
        }

        int[] years = [.. byYear.Select(cells => cells.Key).Order()];
        var year = file.AddCoordinate("year", years, Described("summer at whose end the year of snow begins"));
        Action<int, Span<float>> Rows(Func<Period, double> valueOf) => (row, values) =>
        {
            foreach (var (at, period) in byYear[years[row]])
            {
                values[at] = (float)valueOf(period);
            }
        };

        file.AddVariable("depth", year, bin, Rows(period => period.DepthMetres), [.. Described("depth of the layer under the year's snow", "m", "depth"), Text("positive", "down"), .. coordinates]);
        foreach (var (part, meaning, of) in ExportFacts.RateParts)
        {
            file.AddVariable(part, year, bin, Rows(period => of(period.Rate)), Attributes("", part, meaning));
        }
    }

    /// <summary>Adds where and when some traces were recorded, and gives the attribute that names those as coordinates.</summary>
    private static Hdf5Attribute[] AddPlaces(NetCdfWriter file, NetCdfDimension along, DatedTransect dated, IReadOnlyList<Sounding> soundings)
    {
        var frames = dated.Transect.Pieces.Index().ToDictionary(piece => (object)piece.Item, piece => piece.Index, ReferenceEqualityComparer.Instance);
        file.AddVariable("source_frame", along, soundings.Select(sounding => frames[sounding.Piece]), Described("the trace's frame, as a value of frame"));
        file.AddVariable("source_trace", along, soundings.Select(sounding => sounding.Trace), Described("trace in the source file, from 0"));
        (string Name, Func<Sounding, double> Of, Hdf5Attribute[] Attributes)[] places =
        [
            ("time", sounding => LeapSeconds.UtcFromGps(sounding.GpsTimeSeconds), [.. Described("time, UTC", "seconds since 1970-01-01 00:00:00", "time"), Text("calendar", "standard")]),
            ("latitude", sounding => sounding.Latitude, Described("latitude, WGS-84", "degrees_north", "latitude")),
            ("longitude", sounding => sounding.Longitude, Described("longitude, WGS-84", "degrees_east", "longitude")),
            ("distance", sounding => sounding.DistanceKm, Described("distance along the ground from the start of the segment", "km")),
        ];
        var known = places.Where(place => soundings.Any(sounding => double.IsFinite(place.Of(sounding)))).ToList();
        known.ForEach(place => file.AddVariable(place.Name, along, soundings.Select(place.Of), place.Attributes));
        return known.Count == 0 ? [] : [Text("coordinates", string.Join(' ', known.Select(place => place.Name)))];
    }

    private static Hdf5Attribute[] Flag(string meaning, string meaningsOf0And1) =>
        [.. Described(meaning), new("flag_values", Hdf5Messages.Datatype<sbyte>(), [2], [0, 1]), Text("flag_meanings", meaningsOf0And1)];

    private static Hdf5Attribute[] Described(string meaning, string? units = null, string? standardName = null) =>
        [Text("long_name", meaning), .. units is null ? [] : new[] { Text("units", units) }, .. standardName is null ? [] : new[] { Text("standard_name", standardName) }];
}
