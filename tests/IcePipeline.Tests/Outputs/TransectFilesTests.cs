using System.Globalization;
using System.Text;
using System.Text.Json;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Tests.Pipeline.Stitch;
using Microsoft.VisualBasic.FileIO;

namespace IcePipeline.Tests.Outputs;

public sealed class TransectFilesTests
{
    private static readonly Flight Flight = new() { Years = [20, 30] };

    [Fact]
    public void The_table_has_each_pick_once_with_its_place_and_times()
    {
        var rows = Table(new[] { Flight.Frame(1, 0, 100, binsPerRow: 2), Flight.Frame(2, 90, 100, binsPerRow: 2) }.Assemble()[0]);

        Assert.Equal(3 * 190, rows.Count);
        foreach (var (index, row) in rows.Index())
        {
            var (station, layer) = Math.DivRem(index, 3);
            double Number(string column) => double.Parse(row[column], CultureInfo.InvariantCulture);
            var bin = 2 * (68 + 40 * Math.Sin(station / 45.0) + Flight.DepthRows(layer, station));
            Assert.Equal(station < 100 ? ("frame_001", $"{station}") : ("frame_002", $"{station - 90}"), (row["frame"], row["trace"]));
            Assert.Equal(($"{layer}", "0"), (row["layer"], row["bridged"]));
            Assert.Equal(bin, Number("bin"), 0.0051);
            Assert.Equal(layer / 100.0, Number("confidence"));
            Assert.Equal(0, Number("latitude"));
            Assert.Equal(10 + station * 14.5 / 111_319.49, Number("longitude"), 1e-7);
            Assert.Equal(station * 0.0145, Number("distance_km"), 1e-4);
            Assert.Equal(1.3e9 + station * 0.1, Number("gps_time_s"), 1e-4);
            Assert.Equal(3e-6 + bin * 0.105e-9, Number("twtt_s"), 1e-12);
            Assert.Equal(Flight.DepthRows(layer, station) * 0.21e-9, Number("twtt_below_surface_s"), 1e-12);
        }
    }

    [Fact]
    public void Negative_positions_keep_their_sign_and_compressed_frames_give_true_times()
    {
        var frame = Flight.Frame(1, 0, 1)
            .WithNavigation(navigation => navigation with { LatitudeDegrees = [-0.0312], LongitudeDegrees = [-179.99999996] })
            .With(outline => outline with { Time = new TimeAxis(0, 1e-9, [70]) });

        var row = Table(new[] { frame }.Assemble()[0])[0];

        Assert.Equal(("-0.0312000", "-180.0000000", "-2.000e-9"), (row["latitude"], row["longitude"], row["twtt_s"]));
    }

    [Fact]
    public void A_picture_leaves_empty_what_it_does_not_know_and_gaps_have_no_rows()
    {
        var frame = Flight.Frame(1, 0, 100).AsPicture().With(outline => outline with { Surface = null });
        (frame.Frame.Layers[0].Bins[40], frame.Frame.Layers[1].Bridged[7]) = (float.NaN, true);

        var rows = Table(new[] { frame }.Assemble()[0]);

        Assert.Equal(199, rows.Count);
        Assert.Equal([("7", "2")], rows.Where(row => row["bridged"] == "1").Select(row => (row["trace"], row["layer"])));
        Assert.All(rows, row => Assert.Equal(["frame", "trace", "layer", "bin", "confidence", "bridged", "pick_source"], row.Where(field => field.Value != "").Select(field => field.Key)));
    }

    [Theory]
    [InlineData("=cmd", "'=cmd")]
    [InlineData("@SUM(1,2)", "'@SUM(1,2)")]
    [InlineData(" -1+2", "' -1+2")]
    [InlineData("a,\"b\"\nc", "a,\"b\"\nc")]
    [InlineData("Ærø-1", "Ærø-1")]
    public void A_frames_name_stays_text(string name, string expected) =>
        Assert.Equal(expected, Table(new[] { Flight.Frame(1, 0, 2) with { Id = name } }.Assemble()[0])[0]["frame"]);

    [Fact]
    public void The_document_names_the_inputs_the_model_the_plan_and_the_program()
    {
        var document = JsonSerializer.Deserialize<JsonElement>(File(Flight.Frames(2, overlap: 6).Assemble()[0], "transect.json"));

        string Text(string key) => document.GetProperty(key).ToString();
        Assert.Equal(("1", "digest", "1.2.3"), (Text("format_version"), Text("model_digest"), Text("program_version")));
        Assert.Equal(0.4, document.GetProperty("plan").GetProperty("threshold").GetDouble());
        Assert.Equal(
            [("0", 0), ("250", 6)],
            document.GetProperty("frames").EnumerateArray().Select(frame => (frame.GetProperty("input_digest").GetString(), frame.GetProperty("first_trace").GetInt32())));
    }

    [Fact]
    public void The_summary_counts_layers_below_the_surface_and_picks_with_it()
    {
        var summary = Flight.Frames(2, overlap: 11).Assemble()[0].Summarise();

        Assert.Equal((7.25, 2, 2, 501, 1503L, 0.015), (summary.LengthKm, summary.Layers, summary.Frames, summary.Traces, summary.Picks, summary.MeanConfidence));
    }

    [Theory]
    [InlineData("layers.csv")]
    [InlineData("echogram.png")]
    [InlineData("transect.json")]
    public void The_same_frames_give_the_same_bytes(string name) => Assert.Equal(File(Flight.Frames(2).Assemble()[0], name), File(Flight.Frames(2).Assemble()[0], name));

    internal static byte[] File(Transect transect, string name)
    {
        using var stream = new MemoryStream();
        var provenance = new Provenance("digest", JsonSerializer.SerializeToElement(new { threshold = 0.4 }), "1.2.3");
        new ResultSteps().Files(DatedTransect.Of(transect, new FirnSettings(), new DensityField(new FirnSettings(), [])), provenance).Single(file => file.Name == name).Write(stream);
        return stream.ToArray();
    }

    private static List<Dictionary<string, string>> Table(Transect transect)
    {
        using var parser = new TextFieldParser(new StringReader(Encoding.UTF8.GetString(File(transect, "layers.csv")))) { Delimiters = [","], TrimWhiteSpace = false };
        var (header, rows) = (parser.ReadFields()!, new List<Dictionary<string, string>>());
        while (parser.ReadFields() is { } fields)
        {
            Assert.Equal(header.Length, fields.Length);
            rows.Add(header.Zip(fields).ToDictionary());
        }

        return rows;
    }
}
