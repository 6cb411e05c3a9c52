using System.Text;
using IcePipeline.Common;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Storage;

/// <summary>What every kind of input or result folder must do. A new kind derives a class from this one.</summary>
public abstract class TreeContract
{
    private protected abstract IFileTree Tree { get; }

    [SkippableTheory]
    [InlineData("a/b/Data_20120330_04_001.mat")]
    [InlineData("snö 100% #1+2 & [x].png")]
    [InlineData("%2e%2e/a%2Fb")]
    public void A_file_comes_back_under_its_name_as_last_written(string path)
    {
        Assert.Null(Tree.Describe(path));
        Put(path, "first, and longer");
        Put(path, "second");

        Assert.Equal("second", Text(path));
        Assert.Equal(6, Tree.Describe(path)!.Length);
        Assert.Equal([path], Tree.AllFiles());
    }

    [SkippableFact]
    public void A_large_file_is_told_by_its_first_bytes_and_is_otherwise_read_whole()
    {
        var bytes = new byte[9 << 20];
        new Random(1).NextBytes(bytes);
        "MATLAB 5.0"u8.CopyTo(bytes);
        Tree.Write("frame", stream => stream.Write(bytes));
        Assert.True(new SourceFile(Tree, "frame").TakeBytes().AsSpan().SequenceEqual(bytes));

        "\0\0\0\u0018ftypmp42"u8.CopyTo(bytes);
        Tree.Write("flight", stream => stream.Write(bytes));
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("video", Assert.ThrowsAny<UnusableInputException>(new SourceFile(Tree, "flight").Load).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, bytes.Length - 1);
    }

    [SkippableFact]
    public void A_folder_lists_its_own_entries_in_ordinal_order()
    {
        Assert.Empty(Tree.List(""));
        Array.ForEach(["in/b", "in/a/deep/1", "in/a-2", "in/Z", "in/c/1", "in/c/2", "in/d", "inner/1"], path => Put(path, "x"));

        Assert.Equal([new("Z", false), new("a", true), new("a-2", false), new("b", false), new("c", true), new TreeEntry("d", false)], Tree.List("in"));
        Assert.Empty(Tree.List("absent"));
        Assert.Null(Tree.Describe("in/c"));
    }

    [SkippableFact]
    public void A_write_that_fails_changes_nothing()
    {
        Put("file", "whole");

        Assert.Throws<IOException>(() => Tree.Write("file", stream =>
        {
            stream.Write(new byte[200_000]);
            throw new IOException();
        }));

        Assert.Equal("whole", Text("file"));
        Assert.Single(Tree.List(""));
    }

    [SkippableFact]
    public void Deleting_takes_a_file_and_never_a_folder_with_files_in_it()
    {
        Array.ForEach(["a/1", "a/2"], path => Put(path, "x"));
        Array.ForEach(["a/1", "a", "never/there"], Tree.Delete);

        Assert.Equal(["a/2"], Tree.AllFiles());
        Assert.ThrowsAny<IOException>(() => Text("a/1"));
    }

    [SkippableFact]
    public void A_stamp_never_outlives_the_bytes()
    {
        Put("file", "aaa");
        var before = Tree.Describe("file")!.Stamp;
        Put("file", "bbb");

        Assert.True(before is null || before != Tree.Describe("file")!.Stamp);
    }

    [SkippableTheory]
    [InlineData("../beside")]
    [InlineData("a/../../beside")]
    public void No_path_leads_out(string path) => Assert.True(Record.Exception(() => Put(path, "x")) is IOException or UnusableInputException);

    private void Put(string path, string text) => Tree.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    private string Text(string path)
    {
        using var reader = new StreamReader(Tree.OpenRead(path));
        return reader.ReadToEnd();
    }
}
