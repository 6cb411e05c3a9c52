using System.Diagnostics;
using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Formats.Hdf5;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Exports;
using IcePipeline.Storage.Files;
using IcePipeline.Tests.Pipeline.Stitch;
using Parquet;
using PureHDF;

namespace IcePipeline.Tests.Outputs;

public sealed class ExportFormatTests : IDisposable
{
    private const int Stations = 756;

    private readonly Exported _exported = new();

    public void Dispose() => _exported.Dispose();

    [Fact]
    public void NetCdf_has_each_depth_in_its_place_and_gaps_as_fill()
    {
        _exported.Write(Exported.Frames());

        using var file = H5File.Open(new MemoryStream(_exported.Bytes("layers.nc")));
        var expected = Enumerable.Range(0, 9).SelectMany(layer => Enumerable.Range(0, Stations)
            .Select(station => Exported.Flight.Shows(layer, station) ? (float)(Exported.Flight.DepthRows(layer, station) * Exported.RowMetres) : float.NaN));
        FormatFixture.AssertNear(expected, file.Dataset("depth").Read<float[]>(), 1e-3);
        Assert.Equal(("m", "true", "digest"), (file.Dataset("depth").Text("units"), file.Text("simulated"), file.Text("model_digest")));
        Assert.Equal(1.3e9 - 15, file.Dataset("time").Read<double[]>()[0]);
        Assert.Equal(2010, file.Dataset("year").Read<short[]>()[Stations]);
    }

    [Fact]
    public void A_matrix_with_more_rows_than_chunks_reads_back()
    {
        using var stream = new MemoryStream();
        var writer = new Hdf5Writer(stream, []);
        writer.Finish(writer.AddGroup([("counts", writer.AddMatrix<int>(131, 2, (row, values) => (values[0], values[1]) = (2 * row, 2 * row + 1), []))], []));

        using var file = H5File.Open(new MemoryStream(stream.ToArray()));
        Assert.Equal(Enumerable.Range(0, 262), file.Dataset("counts").Read<int[]>());
    }

    [Fact]
    public async Task Parquet_has_a_row_for_each_pick_and_says_that_it_is_simulated()
    {
        _exported.Write(Exported.Frames());

        await using var reader = await ParquetReader.CreateAsync(new MemoryStream(_exported.Bytes("layers.parquet")));
        using var group = reader.OpenRowGroupReader(0);
        var depths = new float?[9 * Stations - 40];
        await group.ReadAsync<float>(reader.Schema.FindDataField("depth_m"), depths.AsMemory());
        Assert.Equal((depths.Length, "true"), (group.RowCount, reader.CustomMetadata["simulated"]));
        Assert.Equal(Exported.Flight.DepthRows(8, Stations - 1) * Exported.RowMetres, depths[^1]!.Value, 1e-3);
    }

    [Fact]
    public void GeoJson_is_cut_at_the_date_line()
    {
        _exported.Write(Exported.Along(station => (-80 + station * 1e-5, Math.IEEERemainder(179.9 + station * 7.5e-4, 360))));

        foreach (var lines in new[] { Lines("track.geojson"), Lines("accumulation.geojson") })
        {
            Assert.All(lines, line => Assert.Single(line.DistinctBy(place => Math.Sign(place[0]))));
            var cut = lines.FindIndex(line => line[^1][0] == 180);
            Assert.Equal([-180, lines[cut][^1][1]], lines[cut + 1][0]);
            Assert.Equal(-80 + 0.1 / 7.5e-4 * 1e-5, lines[cut][^1][1], 1e-5);
        }
    }

    [Fact]
    public void GeoJson_stays_on_a_straight_flight_past_the_pole()
    {
        const double metresPerDegree = 111_694, missMetres = 40;
        _exported.Write(Exported.Along(station => (double.Hypot(missMetres, (station - 400) * 14.5) / metresPerDegree - 90, double.RadiansToDegrees(Math.Atan2((station - 400) * 14.5, missMetres)))));

        var halfways = Lines("track.geojson").SelectMany(line => line.Zip(line.Skip(1), (a, b) => (Longitude: (a[0] + b[0]) / 2, Latitude: (a[1] + b[1]) / 2))).ToList();
        Assert.NotEmpty(halfways);
        Assert.All(halfways, place => Assert.Equal(missMetres, (90 + place.Latitude) * metresPerDegree * Math.Cos(double.DegreesToRadians(place.Longitude)), 1.0));
    }

    [Fact]
    public void GeoJson_draws_nothing_across_a_missing_frame()
    {
        _exported.Write(Exported.Frames().Where(frame => frame.Number != 2));

        Assert.Equal((255 + 255) * 14.5, Lines("track.geojson").Sum(line => line[^1][0] - line[0][0]) * 111_319.49, 1.0);
    }

    [Fact]
    public void One_wild_position_is_on_no_map()
    {
        _exported.Write(Exported.Along(station => station == 300 ? (-5, 100) : (72 + station * 1.3e-4, -38)));

        Assert.All(Lines("track.geojson").Concat(TransectDocument.ReadTrack(_exported.Bytes("transect.json"))).SelectMany(line => line), place => Assert.Equal(-38, place[0]));
    }

    [Fact]
    public void Pictures_get_the_formats_that_need_no_navigation_and_notes_for_the_others()
    {
        var summary = _exported.Write(Exported.Frames().Select(frame => frame.AsPicture()))[0];

        Assert.Equal(["echogram.png", "layers.csv", "layers.nc", "layers.parquet", "transect.json"], summary.Files.Order(StringComparer.Ordinal));
        Assert.Contains(summary.Warnings, note => note.Contains("GeoJSON", StringComparison.Ordinal));
        Assert.Contains(summary.Warnings, note => note.Contains("layer file", StringComparison.Ordinal));
        Assert.False(Directory.Exists(_exported.Folder["layer-files"]));
    }

    [Fact]
    public void The_same_picks_give_the_same_bytes()
    {
        using var again = new Exported();
        _exported.Write(Exported.Frames());
        again.Write(Exported.Frames());

        var files = _exported.Result.Tree.AllFiles().ToList();
        Assert.Equal(20, files.Count);
        Assert.All(files, file => Assert.Equal(_exported.Result.Read(file), again.Result.Read(file)));
    }

    [Theory]
    [InlineData("OPR, netcdf,csv", "netcdf opr", 0)]
    [InlineData("all", "netcdf parquet geojson opr", 0)]
    [InlineData("none", "", 0)]
    [InlineData("none,opr", "opr", 1)]
    [InlineData("shapefile", "", 1)]
    public void Formats_are_chosen_by_name(string asked, string chosen, int faultCount)
    {
        var faults = new List<string>();

        Assert.Equal((chosen, faultCount), (string.Join(' ', ExportFormats.Choose([asked], faults)), faults.Count));
    }

    // The values are PROJ's.
    [Theory]
    [InlineData(72.58, -38.46, 216.5345, -1888.7748)]
    [InlineData(-75.1, 123.35, 1359.6954, -894.8524)]
    public void The_map_is_in_the_ice_sheets_own_projections(double latitude, double longitude, double x, double y)
    {
        var place = (latitude > 0 ? PolarProjection.North : PolarProjection.South).Project(latitude, longitude);

        Assert.Equal(0, double.Hypot(place.X - x, place.Y - y), 1e-3);
    }

    [PythonFact]
    public async Task Independent_readers_find_in_every_export_what_the_tables_hold()
    {
        _exported.Write(Exported.Along(station => (-80, Math.IEEERemainder(179.9 + station * 7.5e-4, 360))), lengthKm: 6);
        _exported.Write(Exported.Frames("Sítio").Select(frame => frame.AsPicture()), "Sítio");

        string[] archive = Repository.SharedAbsence is null ? [Repository.Shared("layer-files", "20181030_01")] : [];
        using var python = Process.Start(new ProcessStartInfo(PythonFactAttribute.Python!, [Path.Combine(Repository.Root, "tests", "readers", "check_exports.py"), _exported.Folder.Root, .. archive])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (output, error) = (python.StandardOutput.ReadToEndAsync(), python.StandardError.ReadToEndAsync());
        await python.WaitForExitAsync();

        Assert.True(python.ExitCode == 0, await error);
        Assert.Equal("4 .geojson, 3 .mat, 5 .nc, 5 .parquet", (await output).Trim());
    }

    private List<double[][]> Lines(string file) => [.. JsonSerializer.Deserialize<JsonElement>(_exported.Bytes(file)).GetProperty("features").EnumerateArray()
        .SelectMany(feature => feature.GetProperty("geometry").GetProperty("coordinates").Deserialize<double[][][]>()!)];
}
