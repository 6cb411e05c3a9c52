using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Common;
using IcePipeline.Training;

namespace IcePipeline.Tests.Training;

public sealed class SplitTests
{
    private static readonly DataRequest Request = new() { Folder = new("in", "in"), TestShare = 0.2 };

    [Fact]
    public void No_segment_or_season_is_on_two_sides_and_the_order_of_the_files_changes_nothing()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 40; trial++)
        {
            var request = Request with { SplitBy = trial % 2 == 0 ? SplitBy.Segment : SplitBy.Season, MaxValidationFrames = 1000 };
            LabelledEntry[] frames = [.. Enumerable.Range(0, random.Next(16, 30)).SelectMany(segment => Segment($"{2009 + segment % 8}0330_{segment:00}", random.Next(1, 12)))];
            var data = Dataset.OfFrames(request, new(), frames, [], Assert.Fail);
            var groups = new[] { data.Training, data.Validation, data.Test }.Select(side => side.Select(frame => trial % 2 == 0 ? frame.Segment : frame.Season).Distinct()).ToList();

            Assert.All(groups, Assert.NotEmpty);
            Assert.Distinct(groups.SelectMany(side => side));
            Assert.Equal(frames.Length, data.Training.Count + data.Validation.Count + data.Test.Count);
            Assert.InRange(data.Training.Count, frames.Length / 2, frames.Length);
            random.Shuffle(frames);
            Assert.Equal(data.Digest(), Dataset.OfFrames(request, new(), frames, [], Assert.Fail).Digest());
        }
    }

    [Fact]
    public void One_segment_is_cut_into_blocks_with_gaps_and_says_so()
    {
        var notes = new List<string>();

        var data = Dataset.OfFrames(Request, new(), [.. Enumerable.Range(1, 40).Select(number => Entry($"picture{number}.png", "2012"))], [], notes.Add);

        Assert.Equal(
            [Enumerable.Range(1, 25), Enumerable.Range(28, 3), Enumerable.Range(33, 8)],
            new[] { data.Training, data.Validation, data.Test }.Select(side => side.Select(frame => int.Parse(frame.Name[7..^4], null))));
        Assert.Equal(2, notes.Count(note => note.Contains("only one segment", StringComparison.Ordinal)));
    }

    [Fact]
    public void Frames_too_few_to_keep_apart_are_refused() =>
        Assert.Contains("--validation-frames 0", Assert.Throws<UnusableInputException>(() => Split.Of(Segment("20120330_04", 2), 0.1, SplitBy.Segment, "validation")).Message);

    [Fact]
    public void A_given_test_frame_is_never_trained_on_and_a_shared_segment_is_told()
    {
        var (frames, notes) = (Segment("20120330_04", 10), new List<string>());

        var data = Dataset.OfFrames(Request with { Test = new("test", "test"), MaxValidationFrames = 0 }, new(), frames, [frames[3] with { Name = "copy.mat" }], notes.Add);

        Assert.Equal(frames.Except([frames[3]]), data.Training);
        Assert.Contains(notes, note => note.Contains("both come from 20120330_04", StringComparison.Ordinal));
    }

    [Fact]
    public void An_epoch_of_the_papers_recipe_is_its_6430_pictures_whole()
    {
        var data = new Dataset(Request with { Augmentation = [Augmentation.Scales, Augmentation.Flip] }, new(), Segment("20120330_04", 1286), [], []);
        var request = new TrainingRequest(data.Request, []) { OnePass = true, WholePictures = true };

        var whole = request.Resolve(Recipe.Paper, data);
        var cropped = (request with { WholePictures = false }).Resolve(new Recipe { CropRows = 600, CropColumns = 64, Batch = 2 }, data with { Request = Request });

        Assert.Equal((15, 6430, 1200, 256), (whole.Epochs, whole.StepsPerEpoch, whole.CropRows, whole.CropColumns));
        Assert.Equal(1286 * 2 * 4 / 2, cropped.StepsPerEpoch);
    }

    private static LabelledEntry[] Segment(string segment, int frames) => [.. Enumerable.Range(1, frames).Select(number => Entry($"Data_{segment}_{number:000}.mat", segment))];

    private static LabelledEntry Entry(string name, string segment) => new(name, Digests.OfValues(name), Digests.OfValues(name), segment[..4], segment, Simulated: false, 1200, 256);
}
