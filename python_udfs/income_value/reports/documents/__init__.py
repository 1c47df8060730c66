"""The PDFs that go to clients. Python words them, and Typst only lays them out."""
