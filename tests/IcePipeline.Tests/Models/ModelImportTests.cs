using System.IO.Compression;
using System.Text;
using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Models;
using IcePipeline.Models.PyTorch;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Tests.Models;

public sealed class ModelImportTests
{
    private static readonly ImportSettings SkipHaar = new(Architecture.SkipWaveNet, Wavelet.Haar);

    [Theory]
    [InlineData("checkpoint.pth", "SkipWaveNet")]
    [InlineData("legacy.pth", "SkipWaveNet")]
    [InlineData("hed.pth", "MsCnn")]
    public void What_PyTorch_saved_is_read_exactly_and_its_network_is_inferred(string file, string architecture)
    {
        var model = ModelImport.Read(file, StateDict(file), architecture == "MsCnn" ? new ImportSettings(Wavelet: Wavelet.Haar) : SkipHaar);

        Assert.Equal(new NetworkSpec(Enum.Parse<Architecture>(architecture), Wavelet.Haar, Backbone.Vgg13, 1 / 32.0), model.Card.Network);
        AssertSame(Original("Vgg13"), model.Weights);
        Assert.False(model.Card.TrainedOnSimulatedOnly);
    }

    [Fact]
    public void A_torchvision_VGG_is_a_backbone_and_no_model()
    {
        var backbone = ModelImport.ReadBackbone("vgg.pth", StateDict("torchvision.pth"));

        Assert.Equal((Backbone.Vgg16, 1 / 32.0, 26), (backbone.Backbone, backbone.Width, backbone.Trunk.Weights.Count));
        AssertSame(Original("Vgg16"), backbone.Trunk.Weights);
        Assert.Contains("--backbone-weights", Refusal(StateDict("torchvision.pth")));
    }

    [Fact]
    public void What_shapes_cannot_tell_is_asked_for() =>
        Assert.Contains("--wavelet", Assert.Throws<UnusableInputException>(() => ModelImport.Read("net.pth", StateDict("legacy.pth"), new ImportSettings())).Message);

    [Theory]
    [InlineData("conv1_1_down.weight", "no place for conv1_1_down.weight")]
    [InlineData("bn1.running_mean", "batch normalisation")]
    public void A_layer_that_would_be_left_out_is_refused(string extra, string cause)
    {
        var weights = new Dictionary<string, Weight>(Original("Vgg13")) { [extra] = new Weight([1, 1, 1, 1], [1]) };

        Assert.Contains(cause, Refusal(new Safetensors(weights, new Dictionary<string, string>()).ToBytes()));
    }

    [Fact]
    public void An_exported_state_dict_comes_back_as_the_same_model()
    {
        var model = ModelImport.Read("net.pth", StateDict("legacy.pth"), SkipHaar with { Threshold = 0.3 });

        Assert.Equal(model.Digest, ModelImport.Read("again.pth", StateDictWriter.Write(model), new ImportSettings()).Digest);
    }

    [Theory]
    [InlineData("\u0080\u0002cos\nmkdir\n(X{0}tR.", "os.mkdir", false)]
    [InlineData("\u0080\u0002cos\nmkdir\n(X{0}tR.", "os.mkdir", true)]
    [InlineData("\u0080\u0004\u008c\u0002os\u008c\u0005mkdir\u0093X{0}\u0085R.", "os.mkdir", true)]
    [InlineData("\u0080\u0002(X{0}ios\nmkdir\n.", "operation 0x69", true)]
    public void A_pickle_that_would_run_code_is_refused_and_does_nothing(string program, string cause, bool zipped)
    {
        using var folder = new TempFolder();
        var path = Encoding.UTF8.GetBytes(folder["made-by-the-pickle"]);
        var pickle = Encoding.Latin1.GetBytes(program.Replace("{0}", Encoding.Latin1.GetString([.. BitConverter.GetBytes(path.Length), .. path]), StringComparison.Ordinal));

        Assert.Contains(cause, Refusal(zipped ? Zip(pickle) : pickle));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void A_whole_pickled_module_is_refused_with_the_way_out() => Assert.Contains("state_dict()", Refusal(StateDict("whole-module.pth")));

    [Fact]
    public void A_tensor_that_claims_terabytes_is_refused_before_any_is_taken()
    {
        const string huge = "(J\0\0\0\u0001J\0\0\0\u0001t", storage = "(U\u0007storagectorch\nFloatStorage\nU\u00010U\u0003cpuK\u0001tQ";

        Assert.Contains("past the limit", Refusal(Zip(Encoding.Latin1.GetBytes($"\u0080\u0002}}U\u0001wctorch._utils\n_rebuild_tensor_v2\n({storage}K\0{huge}(K\0K\0ttRs."))));
    }

    [Theory]
    [InlineData("checkpoint.pth")]
    [InlineData("legacy.pth")]
    public void Damage_gives_a_model_or_a_refusal_that_names_the_file(string file)
    {
        var (whole, random) = (StateDict(file), new Random(1));
        for (var trial = 0; trial < 100; trial++)
        {
            Assert.StartsWith("net.pth: ", Refusal(whole[..random.Next(whole.Length - 1)]));
            var changed = whole.ToArray();
            changed[random.Next(4000)] = (byte)random.Next(256);
            Assert.True(Record.Exception(() => ModelImport.Read("net.pth", changed, SkipHaar)) is null or UnusableInputException);
        }
    }

    private static string Refusal(byte[] bytes) => Assert.Throws<UnusableInputException>(() => ModelImport.Read("net.pth", bytes, SkipHaar)).Message;

    private static byte[] StateDict(string file) => File.ReadAllBytes(Repository.Fixture("state-dicts", file));

    private static IReadOnlyDictionary<string, Weight> Original(string name) => Safetensors.Read(name, File.ReadAllBytes(Repository.Fixture("networks", $"{name}.safetensors"))).Weights;

    private static void AssertSame(IReadOnlyDictionary<string, Weight> expected, IReadOnlyDictionary<string, Weight> actual) => Assert.All(actual, entry =>
    {
        // Summing three colours rounds.
        Assert.Equal(expected[entry.Key].Shape, entry.Value.Shape);
        Assert.Equal(expected[entry.Key].Values, entry.Value.Values, (a, b) => Math.Abs(a - b) <= (entry.Key == "stages.0.0.weight" ? 1e-6 : 0));
    });

    private static byte[] Zip(byte[] pickle)
    {
        using var stream = new MemoryStream();
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            using var record = zip.CreateEntry("net/data.pkl").Open();
            record.Write(pickle);
        }

        return stream.ToArray();
    }
}
