using IcePipeline.Common;
using IcePipeline.Formats.Matlab;

namespace IcePipeline.Tests.Formats;

public sealed class MatFileTests
{
    [Fact]
    public void Only_the_wanted_fields_are_read()
    {
        var file = MatFile.Read(FormatFixture.Bytes("frame-v5.mat"), new MatSelection(["param_records.deep"], []));
        var records = Assert.IsType<MatStruct>(file["param_records"]);

        Assert.All([file["Data"], records["day_seg"]], value => Assert.IsType<MatSkipped>(value));
        Assert.Equal(new MatText("a"), Assert.IsType<MatCell>(Assert.IsType<MatStruct>(records["deep"])["cell"]).Items[0]);
    }

    [Fact]
    public void Nesting_is_read_up_to_the_limit_and_refused_past_it()
    {
        static MatValue Nest(int depth) => depth == 0 ? new MatText("snø") : new MatCell([Nest(depth - 1)]);
        static MatValue Innermost(MatValue? value) => value is MatCell cell ? Innermost(cell.Items[0]) : value!;
        static MatValue? RoundTrip(int depth) => MatFile.Read(Mat5Writer.Write(new MatStruct(new() { ["x"] = Nest(depth) }), compress: true), new MatSelection(["x"], []))["x"];

        Assert.Equal(new MatText("snø"), Innermost(RoundTrip(InputLimits.Nesting)));
        Assert.Contains("nesting", Assert.Throws<UnusableInputException>(() => RoundTrip(InputLimits.Nesting + 1)).Message);
    }

    [SharedTheory]
    [InlineData("20181030_01")]
    [InlineData("20181103_01")]
    public void Cells_saved_by_matlab_are_read_in_both_versions(string segment)
    {
        var file = MatFile.Read(File.ReadAllBytes(Repository.Shared("layer-files", segment, $"layer_{segment}.mat")), new MatSelection(["lyr_name", "lyr_desc", "lyr_age_source", "param"], []));

        Assert.Equal([new MatText("surface"), new MatText("bottom")], Assert.IsType<MatCell>(file["lyr_name"]).Items.Take(2));
        Assert.Equal(segment, Assert.IsType<MatStruct>(file["param"]).Text("day_seg"));
    }
}
