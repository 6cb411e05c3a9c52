using System.IO.Compression;
using IcePipeline.Common;
using IcePipeline.Outputs.Tables;
using IcePipeline.Pipeline.Date;
using Parquet;
using Parquet.Schema;

namespace IcePipeline.Outputs.Exports;

/// <summary>The two CSV tables as Parquet, unrounded, with columns that tell transects apart when many files are read as one table.</summary>
internal sealed class ParquetExport : Export
{
    private const int GroupRows = 1 << 16;

    public override IEnumerable<(string Name, Action<Stream> Write)> Add(DatedTransect transect, Provenance provenance) =>
    [
        ("layers.parquet", stream => Layers(transect).WriteAsync(stream, transect.Soundings.SelectMany(sounding => sounding.Picks.Select(pick => (sounding, pick))), provenance).GetAwaiter().GetResult()),
        .. ResultSteps.FileIf(transect.Bins.Count > 0, "accumulation.parquet", stream =>
            Rates(transect).WriteAsync(stream, transect.Bins.SelectMany(bin => bin.Periods.Select(period => (bin, period))), provenance).GetAwaiter().GetResult()),
    ];

    private static Table<(Sounding Trace, LayerPick Pick)> Layers(DatedTransect transect) => new Table<(Sounding Trace, LayerPick Pick)>(transect)
        .Text("frame", row => row.Trace.Piece.Source.Id)
        .Always("trace", row => row.Trace.Trace)
        .Always("layer", row => row.Pick.Layer)
        .Always("bin", row => (float)row.Pick.Bin)
        .Always("confidence", row => row.Pick.Confidence)
        .Always("bridged", row => row.Pick.Bridged)
        .Double("latitude", row => row.Trace.Latitude)
        .Double("longitude", row => row.Trace.Longitude)
        .Double("distance_km", row => row.Trace.DistanceKm)
        .Double("gps_time_s", row => row.Trace.GpsTimeSeconds)
        .Double("twtt_s", row => row.Trace.TwoWayTimeSeconds(row.Pick))
        .Single("twtt_below_surface_s", row => row.Pick.SecondsBelowSurface)
        .Single("depth_m", row => row.Pick.DepthMetres)
        .Single("mass_m_we", row => row.Pick.MassMetres)
        .Optional("year", row => row.Pick.Year)
        .Single("accumulation_m_we_per_year", row => row.Pick.AccumulationMetresPerYear)
        .Single("elevation_m", row => row.Trace.SurfaceElevationMetres - row.Pick.DepthMetres)
        .Single("power_db", row => row.Trace.PowerDb(row.Pick))
        .Single("year_probability", row => transect.YearProbability(row.Pick))
        .Text("kind", row => transect.KindOf(row.Pick))
        .Text("pick_source", row => DatedTransect.SourceName(row.Pick.Drawn))
        .Text("year_source", row => transect.YearSourceOf(row.Pick))
        .Text("review", row => LayerTable.NameOf(row.Trace.Verdict));

    private static Table<(TrackBin Bin, Period Period)> Rates(DatedTransect transect) => ExportFacts.RateParts.Aggregate(
        new Table<(TrackBin Bin, Period Period)>(transect)
            .Text("frame", row => row.Bin.Centre.Piece.Source.Id)
            .Always("trace", row => row.Bin.Centre.Trace)
            .Double("latitude", row => row.Bin.Centre.Latitude)
            .Double("longitude", row => row.Bin.Centre.Longitude)
            .Double("distance_km", row => row.Bin.Centre.DistanceKm)
            .Double("start_km", row => row.Bin.First.DistanceKm)
            .Double("end_km", row => row.Bin.Last.DistanceKm)
            .Text("period", row => Json.Name(row.Period.Kind))
            .Always("start_year", row => row.Period.StartYear)
            .Always("end_year", row => row.Period.EndYear)
            .Always("years", row => row.Period.Years)
            .Always("traces", row => row.Period.Traces)
            .Single("depth_m", row => row.Period.DepthMetres),
        (table, part) => table.Single(ExportFacts.Column(part.Name), row => part.Of(row.Period.Rate)))
        .Single("elevation_m", row => row.Bin.Centre.SurfaceElevationMetres)
        .Always("first_day", row => row.Period.FirstDay)
        .Always("last_day", row => row.Period.LastDay)
        .Text("quality", row => Json.Name(row.Period.Quality))
        .Single("climate_reliance", row => row.Period.ClimateReliance)
        .Text("year_source", row => DatedTransect.SourceName(row.Period.ByPerson));

    /// <summary>Columns, each with the way to its value. What is not known is null.</summary>
    private sealed class Table<TRow>
    {
        private readonly List<(DataField Field, Func<ParquetRowGroupWriter, TRow[], Task> Write)> _columns = [];
        private readonly DatedTransect _transect;

        public Table(DatedTransect transect)
        {
            var (id, simulated) = (transect.Transect.Id, transect.Transect.Simulated);
            _transect = transect;
            Text("transect", _ => id).Always("simulated", _ => simulated);
        }

        public Table<TRow> Text(string name, Func<TRow, string> of) =>
            With(new DataField<string>(name), (group, field, rows) => group.WriteAsync(field, rows.Select(row => of(row) is { Length: > 0 } text ? text : null).ToArray()));

        public Table<TRow> Always<T>(string name, Func<TRow, T> of)
            where T : struct => With(new DataField<T>(name), (group, field, rows) => group.WriteAsync(field, new ReadOnlyMemory<T>([.. rows.Select(of)])));

        public Table<TRow> Optional<T>(string name, Func<TRow, T?> of)
            where T : struct => With(new DataField<T?>(name), (group, field, rows) => group.WriteAsync(field, new ReadOnlyMemory<T?>([.. rows.Select(of)])));

        public Table<TRow> Double(string name, Func<TRow, double> of) => Optional<double>(name, row => of(row) is var value && double.IsFinite(value) ? value : null);

        public Table<TRow> Single(string name, Func<TRow, double> of) => Optional<float>(name, row => of(row) is var value && double.IsFinite(value) ? (float)value : null);

        public async Task WriteAsync(Stream stream, IEnumerable<TRow> rows, Provenance provenance)
        {
            var options = new ParquetOptions { CompressionMethod = CompressionMethod.Zstd, CompressionLevel = CompressionLevel.Fastest };
            await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(_columns.Select(column => column.Field)), stream, options);
            writer.CustomMetadata = ExportFacts.Of(_transect, provenance).Append(ExportFacts.Inputs(_transect)).ToDictionary();
            foreach (var chunk in rows.Chunk(GroupRows))
            {
                using var group = writer.CreateRowGroup();
                foreach (var (_, write) in _columns)
                {
                    await write(group, chunk);
                }
            }
        }

        private Table<TRow> With(DataField field, Func<ParquetRowGroupWriter, DataField, TRow[], Task> write)
        {
            _columns.Add((field, (group, rows) => write(group, field, rows)));
            return this;
        }
    }
}
