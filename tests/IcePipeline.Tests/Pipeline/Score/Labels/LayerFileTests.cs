using IcePipeline.Common;
using IcePipeline.Formats.Matlab;
using IcePipeline.Outputs.Exports;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Tests.Outputs;
using IcePipeline.Tests.Pipeline.Stitch;

namespace IcePipeline.Tests.Pipeline.Score.Labels;

public sealed class LayerFileTests : IDisposable
{
    private const float None = float.NaN;
    private const string Segment = "layer-files/CSARP_layer/20110313_01";

    private readonly Exported _exported = new();

    public void Dispose() => _exported.Dispose();

    [Fact]
    public void Exported_layer_files_give_every_pick_back_across_overlaps_and_cuts()
    {
        var frames = Exported.Frames();
        Assert.Equal(2, _exported.Write(frames, lengthKm: 6).Count);

        var folder = new LabelFolder(_exported.Result.Tree);
        var files = frames.ConvertAll(frame => LayerFileLabels.Read("labels", folder.Find($"/frames/Data_img_01_{frame.Id}.mat").TakeBytes())!);
        foreach (var (frame, file) in frames.Zip(files))
        {
            var labels = file.Place(LabelTarget.Of(frame.Frame.Outline), files.Except([file]));
            Assert.Equal((9, true), (labels.Layers.Count, labels.Simulated));
            foreach (var (layer, bins) in labels.Layers.Index())
            {
                var stations = Enumerable.Range(250 * (frame.Number!.Value - 1), 256);
                FormatFixture.AssertNear(stations.Select(station => Exported.Flight.Shows(layer, station) ? (float)(68 + 40 * Math.Sin(station / 45.0) + Exported.Flight.DepthRows(layer, station)) : None), bins, 1e-3);
            }
        }
    }

    [Fact]
    public void Of_an_export_only_the_picks_that_a_person_moved_are_labels()
    {
        var frames = Exported.Frames();
        _exported.Write(frames);
        var path = _exported.Folder[$"{Segment}/Data_20110313_01_002.mat"];
        var file = MatFile.Read(File.ReadAllBytes(path), new MatSelection(["elev", "file_type", "file_version", "gps_time", "id", "lat", "lon", "param", "quality", "twtt", "type"], []));
        var (times, target) = ((MatNumbers)file["twtt"]!, LabelTarget.Of(frames[1].Frame.Outline));
        var before = LayerFileLabels.Read("labels", File.ReadAllBytes(path))!.Place(target, []).Layers;
        for (var column = 100; column < 120; column++)
        {
            // The file's rows are the surface, the bottom and then the layers.
            times.Values[column * times.Rows + 3] += 2 * Flight.RowSeconds;
        }

        File.WriteAllBytes(path, Mat5Writer.Write(file, compress: false));
        var folder = new LabelFolder(_exported.Result.Tree);
        LayerLabels Read(SegmentFrame frame) => folder.Read(folder.Find($"/frames/Data_{frame.Id}.mat"), LabelTarget.Of(frame.Frame.Outline));

        Assert.Throws<UnreviewedLabelsException>(() => Read(frames[0]));
        var labels = Read(frames[1]);
        var moved = Assert.Single(labels.Layers).Index().Where(pick => float.IsFinite(pick.Item)).ToList();
        Assert.Equal(20, moved.Count);
        Assert.All(moved, pick => Assert.Equal(before[2][pick.Index] + 2, pick.Item, 1e-3));
        var trace = moved[0].Index;
        Assert.Equal((true, false, false), (labels.Judges(trace, moved[0].Item), labels.Judges(trace, before[4][trace]), labels.Judges(10, before[2][10])));
    }

    [Fact]
    public void Files_saved_by_the_picker_are_neither_replaced_nor_removed()
    {
        var transects = _exported.Write(Exported.Frames());
        _exported.Write(Exported.Frames("20110313_02"), "20110313_02");
        var (path, corrected) = (_exported.Folder[$"{Segment}/Data_20110313_01_002.mat"], NewForm([1], [2]));
        File.WriteAllBytes(path, corrected);

        var again = _exported.Write(Exported.Frames().Take(2));
        LayerFileFolder.RemoveStale(_exported.Result, transects, [], labels: null);

        Assert.Contains(again[0].Warnings, note => note.Contains("Data_20110313_01_002.mat was saved by someone else", StringComparison.Ordinal));
        Assert.Equal(corrected, File.ReadAllBytes(path));
        Assert.Equal(4, Directory.GetFiles(_exported.Folder[Segment]).Length);
        Assert.False(Directory.Exists(_exported.Folder["layer-files/CSARP_layer/20110313_02"]));
    }

    [Fact]
    public void Untouched_files_go_when_they_are_no_longer_exported_unless_they_are_the_labels()
    {
        var (transects, plan) = (_exported.Write(Exported.Frames()), _exported.Plan with { Exports = [] });

        LayerFileFolder.RemoveStale(_exported.Result, transects, _exported.Plan.Exports, labels: null);
        LayerFileFolder.RemoveStale(_exported.Result, transects, plan.Exports, _exported.Folder["layer-files"]);
        Assert.Equal(4, Directory.GetFiles(_exported.Folder[Segment]).Length);

        LayerFileFolder.RemoveStale(_exported.Result, transects, plan.Exports, labels: null);
        Assert.False(Directory.Exists(_exported.Folder["layer-files"]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Picks_are_interpolated_by_time_but_not_across_gaps(bool oldForm)
    {
        double[] times = [0, 2, 4, 6, 8, 20, 22], bins = [10, 14, double.NaN, 20, 22, 30, 32];
        var target = new LabelTarget(10, 50, new TimeAxis(0, 1), [-1, 0, 0.5, 2, 3, 5, 7, 14, 21, 23]);

        var labels = LayerFileLabels.Read("labels", oldForm ? OldForm(times, bins) : NewForm(times, bins))!.Place(target, []);

        Assert.Equal<float[]>([[None, 10, 11, 14, None, None, 21, None, 31, None]], labels.Layers);
    }

    [Fact]
    public void A_layer_file_that_cannot_label_a_frame_says_why()
    {
        var file = LayerFileLabels.Read("labels", NewForm([0, 1], [5, 6]))!;
        string Cause(LabelTarget target) => Assert.Throws<UnusableInputException>(() => file.Place(target, [])).Message;

        Assert.Contains("GPS times and a time axis", Cause(new LabelTarget(2, 50)));
        Assert.Contains("other GPS times", Cause(new LabelTarget(2, 50, new TimeAxis(0, 1), [100, 101])));
        Assert.Contains("no picks within", Cause(new LabelTarget(2, 50, new TimeAxis(100, 1), [0, 1])));
    }

    [Fact]
    public void Correcting_a_neighbour_changes_the_digest_of_a_frames_labels()
    {
        _exported.Write(Exported.Frames());
        var file = new SourceFile(_exported.Result.Tree, $"{Segment}/Data_20110313_01_002.mat");
        file.Load();
        var before = LabelFolder.DigestOf(_exported.Result.Tree, file);

        File.WriteAllBytes(_exported.Folder[$"{Segment}/Data_20110313_01_001.mat"], NewForm([1], [2]));

        Assert.NotEqual(before, LabelFolder.DigestOf(_exported.Result.Tree, file));
    }

    [Fact]
    public void In_a_seasons_folder_the_layer_file_labels_the_frame_and_another_product_does_not()
    {
        string[] files = ["s/CSARP_deconv/20120330_04/Data_20120330_04_001.mat", "s/CSARP_layer/20120330_04/Data_20120330_04_001.mat", "s/CSARP_qlook/20120330_04/Data_20120330_04_001.mat"];

        Assert.Equal(files[1], new LabelIndex(files, _ => "").Find(files[2]));
    }

    [SharedFact]
    public void The_archives_layer_files_are_read_in_both_versions()
    {
        static LayerFileLabels Read(string segment) => LayerFileLabels.Read("labels", File.ReadAllBytes(Repository.Shared("layer-files", segment, $"Data_{segment}_001.mat")))!;
        var (picked, empty) = (Read("20181030_01"), Read("20181103_01"));

        // As SciPy and h5py read them.
        Assert.Equal((3334, 4, 410, 0), (picked.GpsSeconds.Length, picked.Layers.Count, empty.GpsSeconds.Length, empty.Layers.Count));
        Assert.Equal(407.716282, picked.Place(new LabelTarget(5, 5000, new TimeAxis(0, 1e-8), picked.GpsSeconds[..5]), []).Layers[0][4], 1e-3);
    }

    private static byte[] NewForm(double[] times, double[] picks) =>
        Mat5Writer.Write(MatStruct.Of(("file_type", new MatText("layer")), ("gps_time", MatNumbers.Row(times)), ("id", MatNumbers.Row(1)), ("twtt", MatNumbers.Row(picks))), compress: true);

    private static byte[] OldForm(double[] times, double[] picks)
    {
        static MatStruct Value(IEnumerable<double> data) => MatStruct.Of(("data", MatNumbers.Row([.. data])));
        var layer = MatStruct.Of(("value", new MatCell([Value(picks.Select(_ => double.PositiveInfinity)), Value(picks.Select(pick => double.IsNaN(pick) ? double.PositiveInfinity : pick))])));
        return Mat5Writer.Write(MatStruct.Of(("GPS_time", MatNumbers.Row(times)), ("layerData", new MatCell([layer]))), compress: true);
    }
}
