//! Game songs as MIDI clips.
